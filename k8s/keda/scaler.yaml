# Scales the silos by the queued work. Drop 'replicas' from silos.yaml, or each apply of that file sets their number back.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: silo, namespace: fv}
spec:
  scaleTargetRef: {name: silo}
  # The queue and its metrics live on a silo, so one must stay.
  minReplicaCount: 1
  maxReplicaCount: 20
  advanced:
    horizontalPodAutoscalerConfig:
      # A silo that leaves takes its solutions with it.
      behavior: {scaleDown: {stabilizationWindowSeconds: 600}}
  triggers:
    # One silo for each ten minutes of work on its four threads.
    - type: metrics-api
      metadata: {url: "http://silo-metrics.fv:8080/metrics", format: prometheus, valueLocation: fv_queue_work_seconds, targetValue: "2400"}
    # A job has no forecast until it runs, so those that wait ask for a silo each.
    - type: metrics-api
      metadata: {url: "http://silo-metrics.fv:8080/metrics", format: prometheus, valueLocation: fv_queue_waiting, targetValue: "1"}
