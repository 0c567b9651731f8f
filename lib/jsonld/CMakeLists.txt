vtr_library(jsonld PUBLIC vtr_json vtr_crypto)

set(npm ${VTR_NODE_MODULES})
set(bazaar ${VTR_NODE_MODULES}/@digitalbazaar)
set(w3 https://www.w3.org)
set(security https://w3id.org/security)
vtr_embed(vtr_jsonld vtr::jsonld::EmbeddedContexts
  ${w3}/2018/credentials/v1=${bazaar}/credentials-context/contexts/v1.jsonld
  ${w3}/2018/credentials/examples/v1=${bazaar}/credentials-examples-context/contexts/credentials-examples-v1.jsonld
  ${w3}/ns/credentials/v2=${bazaar}/credentials-context/contexts/v2.jsonld
  ${w3}/ns/credentials/examples/v2=contexts/examples-v2.jsonld
  ${w3}/ns/credentials/undefined-terms/v2=${bazaar}/credentials-context/contexts/undefined-terms-v2.jsonld
  ${w3}/ns/odrl.jsonld=${bazaar}/odrl-context/contexts/odrl.jsonld
  ${w3}/ns/did/v1=${npm}/did-context/contexts/did-v1.jsonld
  https://w3id.org/did/v1=${npm}/did-context/contexts/did-v1.jsonld
  https://w3id.org/vc/status-list/2021/v1=${bazaar}/vc-status-list-context/contexts/vc-status-list-v1.jsonld
  ${security}/v1=${npm}/@transmute/security-context/contexts/sec-v1.json
  ${security}/v2=${npm}/@transmute/security-context/contexts/sec-v2.json
  ${security}/data-integrity/v1=${bazaar}/data-integrity-context/contexts/data-integrity-v1.jsonld
  ${security}/data-integrity/v2=${bazaar}/data-integrity-context/contexts/data-integrity-v2.jsonld
  ${security}/multikey/v1=${bazaar}/multikey-context/contexts/multikey-v1.jsonld
  ${security}/suites/ed25519-2018/v1=${npm}/ed25519-signature-2018-context/contexts/ed25519-signature-2018-v1.jsonld
  ${security}/suites/ed25519-2020/v1=${npm}/ed25519-signature-2020-context/contexts/ed25519-signature-2020-v1.jsonld)
