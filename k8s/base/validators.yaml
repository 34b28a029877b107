# An autoscaler sets the replicas: add components/keda or components/hpa.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-validator-wsh
  labels: {app.kubernetes.io/name: muster-validator-wsh}
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: muster-validator-wsh}
  template:
    metadata:
      labels: {app.kubernetes.io/name: muster-validator-wsh}
    spec:
      containers:
        - name: service
          image: muster-validator-wsh
          envFrom:
            - configMapRef: {name: muster}
            - secretRef: {name: muster-validator-wsh-settings, optional: true}
          ports:
            - {name: http, containerPort: 8082}
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 512Mi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-validator-swima
  labels: {app.kubernetes.io/name: muster-validator-swima}
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: muster-validator-swima}
  template:
    metadata:
      labels: {app.kubernetes.io/name: muster-validator-swima}
    spec:
      containers:
        - name: service
          image: muster-validator-swima
          envFrom:
            - configMapRef: {name: muster}
            - secretRef: {name: muster-validator-swima-settings, optional: true}
          env:
            - name: MUSTER_SERVICE_TOKEN
              valueFrom:
                secretKeyRef: {name: muster, key: service-token}
            - {name: MUSTER_SWIMA_STORE_URL, value: "http://muster-inventory-store"}
          ports:
            - {name: http, containerPort: 8083}
          resources:
            requests: {cpu: 500m, memory: 2Gi}
            limits: {memory: 2Gi}
