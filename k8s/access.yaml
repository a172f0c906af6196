# The pods find each other through Redis, so their account has no rights and no token.
apiVersion: v1
kind: ServiceAccount
metadata: {name: fv}
automountServiceAccountToken: false
---
# What a person needs to submit jobs, follow them and fetch results. A job's pod can mount the secrets, so grant it as you would those.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: {name: fv-user}
rules:
  - {apiGroups: [batch], resources: [jobs], verbs: [create, get, list, watch, delete]}
  - {apiGroups: [""], resources: [pods, pods/log], verbs: [get, list, watch]}
  - {apiGroups: [""], resources: [pods], verbs: [create]}
  - {apiGroups: [""], resources: [pods], resourceNames: [fv-fetch], verbs: [delete]}
  - {apiGroups: [""], resources: [pods/exec], resourceNames: [fv-fetch], verbs: [create, get]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: {name: fv-users}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: fv-user}
subjects:
  - {apiGroup: rbac.authorization.k8s.io, kind: Group, name: fv-users}
