apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-gateway
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: muster-gateway}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-validator-wsh
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: muster-validator-wsh}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-validator-swima
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: muster-validator-swima}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-subscription-service
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: muster-subscription-service}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-inventory-store
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: muster-inventory-store}
