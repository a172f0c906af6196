# Where clients write their results, so that these outlive the pods.
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: fv-results}
spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 5Gi}}}
