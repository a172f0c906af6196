apiVersion: v1
kind: Service
metadata: {name: redis}
spec:
  selector: {app: fv-redis}
  ports: [{port: 6379}]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {name: redis}
spec:
  serviceName: redis
  replicas: 1
  selector: {matchLabels: {app: fv-redis}}
  template:
    metadata: {labels: {app: fv-redis}}
    spec:
      serviceAccountName: fv
      securityContext: {runAsNonRoot: true, runAsUser: 999, fsGroup: 999, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: redis
          image: redis:7
          command: [redis-server]
          # maxmemory is half the pod's limit, since a rewrite of the log may copy every page.
          args:
            [--port, "0", --tls-port, "6379", --requirepass, $(FV_REDIS_PASSWORD), --dir, /data,
             --appendonly, "yes", --appendfsync, always, --maxmemory, 4gb, --maxmemory-policy, noeviction,
             --tls-cert-file, /tls/tls.crt, --tls-key-file, /tls/tls.key, --tls-ca-cert-file, /tls/ca.crt]
          env:
            - {name: FV_REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: fv-redis, key: password}}}
          ports: [{containerPort: 6379}]
          readinessProbe: {tcpSocket: {port: 6379}}
          resources: {requests: {cpu: 250m, memory: 2Gi}, limits: {memory: 8Gi}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: data, mountPath: /data}, {name: tls, mountPath: /tls, readOnly: true}]
      volumes: [{name: tls, secret: {secretName: fv-tls}}]
  volumeClaimTemplates:
    - metadata: {name: data}
      spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 20Gi}}}
