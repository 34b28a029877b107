apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-gateway
  labels: {app.kubernetes.io/name: muster-gateway}
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: muster-gateway}
  template:
    metadata:
      labels: {app.kubernetes.io/name: muster-gateway}
    spec:
      containers:
        - name: service
          image: muster-gateway
          envFrom:
            - configMapRef: {name: muster}
            - secretRef: {name: muster-gateway-settings, optional: true}
          env:
            - name: MUSTER_ADMIN_TOKEN
              valueFrom:
                secretKeyRef: {name: muster, key: admin-token}
            - {name: MUSTER_GATEWAY_PT_TLS_CERTIFICATE, value: /etc/muster/pt-tls/tls.crt}
            - {name: MUSTER_GATEWAY_PT_TLS_KEY, value: /etc/muster/pt-tls/tls.key}
          ports:
            - {name: http, containerPort: 8081}
            - {name: pt-tls, containerPort: 2710}
            - {name: radius, containerPort: 1812, protocol: UDP}
          resources:
            requests: {cpu: 500m, memory: 1536Mi}
            limits: {memory: 1536Mi}
          lifecycle:
            # Load balancers stop sending before the gateway stops listening.
            preStop:
              sleep: {seconds: 5}
          volumeMounts:
            # Not by subPath, so that a renewed certificate appears here and is reloaded.
            - {name: pt-tls, mountPath: /etc/muster/pt-tls, readOnly: true}
      terminationGracePeriodSeconds: 45
      volumes:
        - name: pt-tls
          secret: {secretName: muster-pt-tls}
---
apiVersion: v1
kind: Service
metadata:
  name: muster-gateway
spec:
  selector: {app.kubernetes.io/name: muster-gateway}
  ports:
    - {name: http, port: 80, targetPort: http}
---
# The limits on failed logins count by address, so the policy Local keeps it.
apiVersion: v1
kind: Service
metadata:
  name: muster-pt-tls
spec:
  type: LoadBalancer
  externalTrafficPolicy: Local
  selector: {app.kubernetes.io/name: muster-gateway}
  ports:
    - {name: pt-tls, port: 2710, targetPort: pt-tls}
---
# A client's address picks its secret, and its retransmission must reach the replica that answered.
apiVersion: v1
kind: Service
metadata:
  name: muster-radius
spec:
  type: LoadBalancer
  externalTrafficPolicy: Local
  sessionAffinity: ClientIP
  selector: {app.kubernetes.io/name: muster-gateway}
  ports:
    - {name: radius, port: 1812, targetPort: radius, protocol: UDP}
