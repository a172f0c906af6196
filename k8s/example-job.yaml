# Inverts the starter job on the silos. For data of your own, put a persistent volume in place of 'work' and drop the first step.
# example-fetch.yaml gives access to the results.
apiVersion: batch/v1
kind: Job
metadata: {name: fv-example, namespace: fv}
spec:
  backoffLimit: 2
  template:
    metadata: {labels: {app: fv-client}}
    spec:
      serviceAccountName: fv
      securityContext: {runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654, seccompProfile: {type: RuntimeDefault}}
      restartPolicy: Never
      initContainers:
        - name: init
          image: orleans-fv:0.2.0
          args: [init, dc, /work/demo]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: work, mountPath: /work}]
      containers:
        - name: invert
          image: orleans-fv:0.2.0
          args: [invert, /work/demo/job.yaml, -o, /results/example, --wait, 10min]
          env:
            - {name: FV_CLUSTER, value: "redis:6379,ssl=true"}
            - {name: FV_TLS, value: /tls}
            - {name: FV_REDIS_CA, value: /tls/ca.crt}
            - {name: FV_REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: fv-redis, key: password}}}
          resources: {requests: {cpu: 250m, memory: 512Mi}, limits: {memory: 2Gi}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: work, mountPath: /work}, {name: results, mountPath: /results}, {name: tls, mountPath: /tls, readOnly: true}]
      volumes:
        - {name: work, emptyDir: {}}
        - {name: results, persistentVolumeClaim: {claimName: fv-results}}
        - {name: tls, secret: {secretName: fv-tls}}
