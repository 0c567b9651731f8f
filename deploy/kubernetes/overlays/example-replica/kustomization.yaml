# The example, with its gateways on a read replica and its refresh route closed to strangers.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - ../example

components:
  - ../../components/read-replica
  - ../../components/refresh-token
