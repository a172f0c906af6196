# docs/cluster.md says how to make the two secrets that these need. The examples and keda/ are applied by themselves.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: fv
resources: [access.yaml, redis.yaml, silos.yaml, network.yaml, results.yaml]
images:
  - {name: orleans-fv, newTag: 0.2.0}
