# All traffic of vtr's pods is denied, but for what the other policies allow.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: vtr-deny}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: vtr}
  policyTypes: [Ingress, Egress]
---
# By port alone, since the name server and the database may be anywhere. An overlay can add `to`.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: vtr-dns-and-database}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: vtr}
  policyTypes: [Egress]
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - ports: [{port: 5432}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: vtr-bus}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: vtr}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: vtr}
      ports: [{port: 5555}]
  egress:
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: vtr, app.kubernetes.io/component: ingestor}
      ports: [{port: 5555}]
---
# Indexers and DID hosts, on any port, since a DID can name one.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: vtr-internet}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: vtr}
    matchExpressions:
      - {key: app.kubernetes.io/component, operator: In, values: [ingestor, dereferencer]}
  policyTypes: [Egress]
  egress:
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
        - ipBlock: {cidr: "2000::/3"}
      ports: [{protocol: TCP}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: vtr-clients}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: vtr, app.kubernetes.io/component: gateway}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: http}, {port: grpc}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: vtr-metrics}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: vtr}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports: [{port: http}]
