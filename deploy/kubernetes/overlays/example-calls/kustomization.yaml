# The example, with the call verifier beside it.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

namespace: vtr

resources:
  - ../example

components:
  - ../../components/call-verifier

images:
  - {name: vtr, newName: registry.example/vtr, newTag: 0.1.0}

patches:
  - patch: |
      apiVersion: v1
      kind: ConfigMap
      metadata: {name: vtr-calls}
      data:
        VVP_WITNESS_URLS: https://witness.example
