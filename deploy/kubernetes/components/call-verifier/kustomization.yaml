# Adds the call verifier, as the Service `vtr-calls`. It needs no database, and shares no settings
# or network policy with the resolver: patch yours into the ConfigMap `vtr-calls`. See docs/calls.md.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - call-verifier.yaml

configMapGenerator:
  - name: vtr-calls
    literals:
      - HOST=0.0.0.0
      - PORT=3000
      - GRPC_PORT=50051
