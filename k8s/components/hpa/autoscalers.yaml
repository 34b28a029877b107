apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: muster-validator-wsh
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: muster-validator-wsh}
  minReplicas: 2
  maxReplicas: 12
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: muster-validator-swima
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: muster-validator-swima}
  minReplicas: 2
  maxReplicas: 12
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
