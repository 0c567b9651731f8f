apiVersion: v1
kind: Namespace
metadata:
  name: vtr
  labels: {pod-security.kubernetes.io/enforce: restricted}
