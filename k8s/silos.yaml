apiVersion: apps/v1
kind: Deployment
metadata: {name: silo}
spec:
  replicas: 3
  selector: {matchLabels: {app: fv-silo}}
  template:
    metadata: {labels: {app: fv-silo}}
    spec:
      serviceAccountName: fv
      securityContext: {runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654, seccompProfile: {type: RuntimeDefault}}
      terminationGracePeriodSeconds: 45
      containers:
        - name: silo
          image: orleans-fv
          args: [silo, --listen, $(POD_IP), --port, "11111", --gateway-port, "30000", --health-port, "8080", --threads, "4", --memory, 6GB]
          env:
            - {name: POD_IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
            - {name: FV_CLUSTER, value: "redis:6379,ssl=true"}
            - {name: FV_WAIT, value: 10min}
            - {name: FV_TLS, value: /tls}
            - {name: FV_REDIS_CA, value: /tls/ca.crt}
            - {name: FV_REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: fv-redis, key: password}}}
          ports: [{containerPort: 11111}, {containerPort: 30000}, {containerPort: 8080}]
          livenessProbe: {httpGet: {path: /healthz, port: 8080}, initialDelaySeconds: 10, timeoutSeconds: 5, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /readyz, port: 8080}, periodSeconds: 5, timeoutSeconds: 5}
          resources: {requests: {cpu: "4", memory: 8Gi}, limits: {memory: 8Gi}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tls, mountPath: /tls, readOnly: true}, {name: tmp, mountPath: /tmp}]
      volumes: [{name: tls, secret: {secretName: fv-tls}}, {name: tmp, emptyDir: {}}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: silo}
spec:
  maxUnavailable: 1
  selector: {matchLabels: {app: fv-silo}}
