# kubectl cp needs a running pod, so this one holds the results' volume for an hour.
apiVersion: v1
kind: Pod
metadata: {name: fv-fetch, namespace: fv}
spec:
  serviceAccountName: fv
  securityContext: {runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654, seccompProfile: {type: RuntimeDefault}}
  restartPolicy: Never
  terminationGracePeriodSeconds: 1
  containers:
    - name: fetch
      image: orleans-fv:0.2.0
      command: [sleep, "3600"]
      resources: {requests: {cpu: 10m, memory: 32Mi}, limits: {memory: 128Mi}}
      securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
      volumeMounts: [{name: results, mountPath: /results, readOnly: true}]
  volumes: [{name: results, persistentVolumeClaim: {claimName: fv-results}}]
