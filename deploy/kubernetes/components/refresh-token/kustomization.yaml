# A refresh request needs the token under the key `refresh-token` of the Secret `vtr`.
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
                  - {name: REFRESH_TOKEN_FILE, value: /etc/vtr/secrets/refresh-token}
