# Gateways read from a streaming replica, named by the key `replica-url` of the Secret `vtr`.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

patches:
  - patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: vtr-gateway}
      spec:
        template:
          spec:
            containers:
              - name: vtr
                env:
                  - {name: DATABASE_URL_FILE, value: /etc/vtr/secrets/replica-url}
