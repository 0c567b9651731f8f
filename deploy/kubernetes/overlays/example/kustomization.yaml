# Copy this folder beside it, and put in your image and your network.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

namespace: vtr

resources:
  - namespace.yaml
  - ../../base

images:
  - {name: vtr, newName: registry.example/vtr, newTag: 0.1.0}

configMapGenerator:
  - name: vtr
    behavior: merge
    literals:
      - VPR_REGISTRIES=[{"id":"vpr:verana:vna-mainnet-1","baseUrls":["https://indexer.example"],"production":true}]
      - ECS_ECOSYSTEM_DIDS=did:web:ecs.example
