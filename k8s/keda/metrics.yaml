# Lets KEDA, in its usual namespace, read /metrics from any silo that is ready.
apiVersion: v1
kind: Service
metadata: {name: silo-metrics, namespace: fv}
spec:
  selector: {app: fv-silo}
  ports: [{port: 8080}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: silo-metrics, namespace: fv}
spec:
  podSelector: {matchLabels: {app: fv-silo}}
  policyTypes: [Ingress]
  ingress:
    - from: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: keda}}}]
      ports: [{port: 8080}]
