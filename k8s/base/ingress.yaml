# The paths are listed so that /q (health and metrics) and /internal stay inside the cluster.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: muster
spec:
  tls:
    - hosts: [muster.example.org]
      secretName: muster-https
  rules:
    - host: muster.example.org
      http:
        paths:
          - path: /api/v1/soh
            pathType: Exact
            backend:
              service: {name: muster-gateway, port: {name: http}}
          - path: /api
            pathType: Prefix
            backend:
              service: {name: muster-inventory-store, port: {name: http}}
          - path: /console
            pathType: Prefix
            backend:
              service: {name: muster-inventory-store, port: {name: http}}
          - path: /
            pathType: Exact
            backend:
              service: {name: muster-inventory-store, port: {name: http}}
