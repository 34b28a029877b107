# Scales the validators on CPU, where there is no KEDA.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - autoscalers.yaml
