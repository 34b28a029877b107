# A pod keeps its name and its state across a restart, so it resumes without a rebalance or a restore.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: muster-subscription-service
  labels: {app.kubernetes.io/name: muster-subscription-service}
spec:
  replicas: 2
  serviceName: muster-subscription-service
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: muster-subscription-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: muster-subscription-service}
    spec:
      containers:
        - name: service
          image: muster-subscription-service
          envFrom:
            - configMapRef: {name: muster}
            - secretRef: {name: muster-subscription-service-settings, optional: true}
          env:
            - name: MUSTER_WEBHOOKS_KEY
              valueFrom:
                secretKeyRef: {name: muster, key: webhook-key}
            - name: MUSTER_KAFKA_INSTANCE_ID
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - {name: MUSTER_STREAMS_STATE_DIR, value: /var/lib/muster/streams}
          ports:
            - {name: http, containerPort: 8084}
          resources:
            requests: {cpu: 500m, memory: 2Gi}
            limits: {memory: 2Gi}
          volumeMounts:
            - {name: state, mountPath: /var/lib/muster}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: muster-subscription-service
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: muster-subscription-service}
  ports:
    - {name: http, port: 8084, targetPort: http}
