# The four services. An overlay adds the namespace, the image and the network to follow, and the
# Secret `vtr` must hold the key `database-url`. See docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - ingestor.yaml
  - dereferencer.yaml
  - evaluator.yaml
  - gateway.yaml
  - network-policies.yaml

patches:
  - path: every-pod.yaml
    target: {kind: Deployment}
  - path: monitored-pod.yaml
    target: {kind: Deployment, name: vtr-(ingestor|dereferencer|evaluator)}

labels:
  - pairs: {app.kubernetes.io/name: vtr}
    includeSelectors: true

configMapGenerator:
  - name: vtr
    literals:
      - HOST=0.0.0.0
      - PORT=3000
      - GRPC_PORT=50051
      - BUS_PORT=5555
      - METRICS_PORT=9464
      - RETRY_INTERVAL=300
