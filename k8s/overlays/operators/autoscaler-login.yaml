apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: muster-autoscaler
spec:
  configMapTargetRef:
    - {parameter: username, name: muster-autoscaler, key: username}
  secretTargetRef:
    - {parameter: password, name: muster-autoscaler, key: password}
    - {parameter: ca, name: muster-cluster-ca-cert, key: ca.crt}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: muster-autoscaler
data:
  username: muster-autoscaler
