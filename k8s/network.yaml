apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: silo}
spec:
  podSelector: {matchLabels: {app: fv-silo}}
  policyTypes: [Ingress]
  ingress:
    - from: [{podSelector: {matchLabels: {app: fv-silo}}}]
      ports: [{port: 11111}]
    - from: [{podSelector: {matchLabels: {app: fv-client}}}]
      ports: [{port: 30000}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: redis}
spec:
  podSelector: {matchLabels: {app: fv-redis}}
  policyTypes: [Ingress]
  ingress:
    - from: [{podSelector: {matchLabels: {app: fv-silo}}}, {podSelector: {matchLabels: {app: fv-client}}}]
      ports: [{port: 6379}]
