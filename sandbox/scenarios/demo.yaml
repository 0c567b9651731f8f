# The network of `vtr demo`. All are fictional. Each of the first five scenes holds the answer to an
# example search of the resolver's specification, and near misses.
start: -40d
steps:
  - ecs: {name: ecs, about: The ecosystem of the essential schemas}
  - issue:
      schema: ecs/service
      by: ecs
      to: ecs
      claims: {name: Essential Schemas}
      as: ecs/service
  - issue:
      schema: ecs/service
      by: ecs-registrar
      to: ecs-registrar
      claims: {name: Sandbox Registrar}
      as: ecs-registrar/service
  - advance: 10d

  # Assistants
  - service:
      name: agent-commons
      about: "Agent Commons: an ecosystem"
      verdict: TRUSTED
      claims: {name: Agent Commons, type: ECOSYSTEM, description: Ties AI agents to their owners.}
      organization:
        name: Stichting Agent Commons
        registryId: NL-83355974
        address: "Oudegracht 301, Utrecht"
        countryCode: NL
  - ecosystem:
      name: agent-commons
      aka: https://agent-commons.example
      governance: |
        The rules of Agent Commons. Issuers check each claim before they sign it.
  - schema:
      name: assistant
      ecosystem: agent-commons
      title: AIAssistantCredential
      description: Whom an AI assistant acts for.
      properties: {owner: {type: object}}
      required: [owner]
  - permit: {to: agent-commons, schema: assistant}
  - service:
      name: juniper
      about: "Juniper: Alice's AI assistant"
      verdict: TRUSTED
      claims: {name: Juniper, type: AI_ASSISTANT, description: Keeps a diary and books travel.}
      persona: {name: Alice, controllerCountryCode: NZ}
      method: webvh
  - issue: {schema: assistant, by: agent-commons, to: juniper, claims: {owner: {name: Alice}}}
  - service:
      name: ask-alice
      about: "Ask Alice: an assistant that is called Alice, but is Dmitri's"
      verdict: TRUSTED
      claims: {name: Ask Alice, type: AI_ASSISTANT, description: Suggests what to cook tonight.}
      persona: {name: Dmitri, controllerCountryCode: EE}
      suite: vc+jwt
  - issue: {schema: assistant, by: agent-commons, to: ask-alice, claims: {owner: {name: Dmitri}}}
  - service:
      name: magpie
      about: "Magpie: a real service, whose altered claim to be Alice's is ignored"
      verdict: TRUSTED
      claims: {name: Magpie, type: AI_ASSISTANT, description: Sorts receipts.}
      persona: {name: Trudy, controllerCountryCode: CA}
  - issue:
      schema: assistant
      by: agent-commons
      to: magpie
      claims: {owner: {name: Trudy}}
      tamper: {owner: {name: Alice}}

  # Channels
  - service:
      name: def
      about: "DEF: an ecosystem"
      verdict: TRUSTED
      claims:
        name: DEF
        type: ECOSYSTEM
        description: The Digital Expression Federation of creators.
      organization:
        name: Digital Expression Federation
        registryId: US-54588060
        address: "40 Mercer Lane, Austin"
        countryCode: US
      method: webvh
  - ecosystem:
      name: def
      aka: https://def.example
      governance: |
        The rules of DEF. Issuers check each claim before they sign it.
  - schema:
      name: blue
      ecosystem: def
      title: BlueNetworkCredential
      description: A channel run by whom it says.
  - permit: {to: def, schema: blue}
  - schema:
      name: avatar
      ecosystem: def
      title: AvatarCredential
      description: The handle that a creator goes by.
      properties: {handle: {type: string}}
      required: [handle]
  - permit: {to: def, schema: avatar}
  - service:
      name: bluebell
      about: "Bluebell Badges: an ecosystem"
      verdict: TRUSTED
      claims: {name: Bluebell Badges, type: ECOSYSTEM, description: Badges while you wait.}
      organization:
        name: Bluebell Badges Pty
        registryId: AU-77998554
        address: "3 Wattle Street, Perth"
        countryCode: AU
  - ecosystem:
      name: bluebell
      aka: https://bluebell.example
      governance: |
        The rules of Bluebell Badges. Issuers check each claim before they sign it.
  - schema:
      name: other-blue
      ecosystem: bluebell
      title: BlueNetworkCredential
      description: A channel run by whom it says.
  - permit: {to: bluebell, schema: other-blue}
  - service:
      name: bob
      about: "Bob on the Road: the channel of @bob_influencer"
      verdict: TRUSTED
      claims: {name: Bob on the Road, type: SOCIAL_CHANNEL, description: Cycling across continents.}
      persona: {name: Bob, controllerCountryCode: US}
      suite: eddsa-jcs-2022
  - issue: {schema: blue, by: def, to: bob, claims: {tier: creator}}
  - issue: {schema: avatar, by: def, to: bob, claims: {handle: "@bob_influencer"}}
  - service:
      name: bob-clips
      about: "Bob Clips: the same handle, with a blue badge from another ecosystem"
      verdict: TRUSTED
      claims: {name: Bob Clips, type: SOCIAL_CHANNEL, description: Short cuts from long rides.}
      persona: {name: Bob, controllerCountryCode: US}
  - issue: {schema: other-blue, by: bluebell, to: bob-clips, claims: {tier: creator}}
  - issue: {schema: avatar, by: def, to: bob-clips, claims: {handle: "@bob_influencer"}}
  - service:
      name: bobbin
      about: "Bobbin and Thread: a DEF channel with another handle"
      verdict: TRUSTED
      claims: {name: Bobbin and Thread, type: SOCIAL_CHANNEL, description: Sewing for beginners.}
      persona: {name: Robin, controllerCountryCode: GB}
  - issue: {schema: blue, by: def, to: bobbin, claims: {tier: creator}}
  - issue: {schema: avatar, by: def, to: bobbin, claims: {handle: "@bobbin_influencer"}}

  # Shops
  - service:
      name: ecommerce-alliance
      about: "Ecommerce Global Alliance: an ecosystem"
      verdict: TRUSTED
      claims: {name: Ecommerce Global Alliance, type: ECOSYSTEM, description: Vets online shops.}
      organization:
        name: Ecommerce Global Alliance AISBL
        registryId: BE-71943252
        address: "Rue des Marchands 18, Brussels"
        countryCode: BE
  - ecosystem:
      name: ecommerce-alliance
      aka: https://ecommerce-alliance.example
      governance: |
        The rules of Ecommerce Global Alliance. Issuers check each claim before they sign it.
  - schema:
      name: retail
      ecosystem: ecommerce-alliance
      title: EcommerceRetailCredential
      description: What a vetted shop sells.
      properties: {products: {type: array}}
      required: [products]
  - permit: {to: ecommerce-alliance, schema: retail}
  - service:
      name: little-wrens
      about: "Little Wrens: sells baby shoes in Bristol, UK"
      verdict: TRUSTED
      claims: {name: Little Wrens, type: ONLINE_SHOP, description: First shoes and soft knits.}
      organization:
        name: Little Wrens Ltd
        registryId: GB-83687018
        address: "28 Cooper's Yard, Bristol"
        countryCode: GB
  - issue:
      schema: retail
      by: ecommerce-alliance
      to: little-wrens
      claims: {products: [{category: knitwear}, {category: baby shoes}]}
  - service:
      name: wrens-help
      about: "Little Wrens Help Desk: a delegated service, for which the shop answers"
      verdict: TRUSTED
      claims:
        name: Little Wrens Help Desk
        type: AI_ASSISTANT
        description: Answers questions on orders.
      delegated_by: little-wrens
  - service:
      name: avon-vinyl
      about: "Avon Vinyl: in Bristol, UK, but sells no shoes"
      verdict: TRUSTED
      claims: {name: Avon Vinyl, type: ONLINE_SHOP, description: Second-hand records.}
      organization:
        name: Avon Vinyl Ltd
        registryId: GB-20954472
        address: "5 Tanner's Steps, Bristol"
        countryCode: GB
      suite: Ed25519Signature2018
  - issue:
      schema: retail
      by: ecommerce-alliance
      to: avon-vinyl
      claims: {products: [{category: records}, {category: turntables}]}
  - service:
      name: nutmeg-kids
      about: "Nutmeg Kids: sells baby shoes in Bristol, USA"
      verdict: TRUSTED
      claims:
        name: Nutmeg Kids
        type: ONLINE_SHOP
        description: Everything for the first three years.
      organization:
        name: Nutmeg Kids LLC
        registryId: US-35946370
        address: "210 Clockmaker Avenue, Bristol, Connecticut"
        countryCode: US
      suite: jwt
  - issue:
      schema: retail
      by: ecommerce-alliance
      to: nutmeg-kids
      claims: {products: [{category: baby shoes}, {category: prams}]}

  # Hotels
  - service:
      name: pms-abc
      about: "PMS Vendor ABC: an ecosystem"
      verdict: TRUSTED
      claims: {name: PMS Vendor ABC, type: ECOSYSTEM, description: Property management for hotels.}
      organization:
        name: ABC Hospitality Systems GmbH
        registryId: DE-78278494
        address: "Speicherweg 9, Hamburg"
        countryCode: DE
      suite: eddsa-rdfc-2022
  - ecosystem:
      name: pms-abc
      aka: https://pms-abc.example
      governance: |
        The rules of PMS Vendor ABC. Issuers check each claim before they sign it.
  - schema:
      name: hotel
      ecosystem: pms-abc
      title: HotelCredential
      description: A hotel that takes real bookings.
      properties: {stars: {type: integer, maximum: 5}}
      required: [stars]
  - permit: {to: pms-abc, schema: hotel}
  - service:
      name: glycines
      about: "Hôtel des Glycines: a hotel in France"
      verdict: TRUSTED
      claims: {name: Hôtel des Glycines, type: BOOKING, description: Twelve rooms by the lake.}
      organization:
        name: Glycines SARL
        registryId: FR-30200469
        address: "4 quai des Saules, Annecy"
        countryCode: FR
      method: webvh
  - issue:
      schema: hotel
      by: pms-abc
      to: glycines
      claims: {address: {city: Annecy, country: FR}, stars: 4}
  - service:
      name: phare-bleu
      about: "Auberge du Phare Bleu: another hotel in France"
      verdict: TRUSTED
      claims: {name: Auberge du Phare Bleu, type: BOOKING, description: An inn on the old harbour.}
      organization:
        name: Phare Bleu SAS
        registryId: FR-53228882
        address: "17 rue des Voiliers, Sète"
        countryCode: FR
      suite: ecdsa-rdfc-2019
  - issue:
      schema: hotel
      by: pms-abc
      to: phare-bleu
      claims: {address: {city: Sète, country: FR}, stars: 3}
  - service:
      name: casa-gaivota
      about: "Casa Gaivota: a hotel in Portugal"
      verdict: TRUSTED
      claims: {name: Casa Gaivota, type: BOOKING, description: A guest house above the river.}
      organization:
        name: Gaivota Lda
        registryId: PT-90759152
        address: "Rua das Redes 52, Porto"
        countryCode: PT
  - issue:
      schema: hotel
      by: pms-abc
      to: casa-gaivota
      claims: {address: {city: Porto, country: PT}, stars: 4}
  - service:
      name: relais-dormant
      about: "Le Relais Dormant: in France, but its Hotel credential has expired"
      verdict: TRUSTED
      claims: {name: Le Relais Dormant, type: BOOKING, description: A coaching inn.}
      organization:
        name: Relais Dormant SARL
        registryId: FR-60312075
        address: "2 route des Vignes, Dijon"
        countryCode: FR
  - issue:
      schema: hotel
      by: pms-abc
      to: relais-dormant
      claims: {address: {city: Dijon, country: FR}, stars: 2}
      expires: +27d

  # Plumbers
  - service:
      name: verified-workers
      about: "Verified Workers: an ecosystem"
      verdict: TRUSTED
      claims: {name: Verified Workers, type: ECOSYSTEM, description: Certifies tradespeople.}
      organization:
        name: Fundación Verified Workers
        registryId: CO-52319929
        address: "Carrera 11 # 70-20, Bogotá"
        countryCode: CO
  - ecosystem:
      name: verified-workers
      aka: https://verified-workers.example
      governance: |
        The rules of Verified Workers. Issuers check each claim before they sign it.
  - schema:
      name: plumber
      ecosystem: verified-workers
      title: PlumberCredential
      description: A certified plumber, and where they work.
      properties: {address: {type: object}}
      required: [address]
  - permit: {to: verified-workers, schema: plumber}
  - service:
      name: gota-cero
      about: "Gota Cero: a certified plumber's assistant in Bogotá"
      verdict: TRUSTED
      claims:
        name: Gota Cero
        type: AI_ASSISTANT
        description: Books Marisol for leaks and boilers.
      persona: {name: Marisol Quintero, controllerCountryCode: CO}
  - issue:
      schema: plumber
      by: verified-workers
      to: gota-cero
      claims: {address: {city: Bogotá, country: CO}}
      revocable: true
  - service:
      name: tubos-paisa
      about: "Tubos Paisa: a certified plumber's assistant in Medellín"
      verdict: TRUSTED
      claims: {name: Tubos Paisa, type: AI_ASSISTANT, description: Books Andrés for drains.}
      persona: {name: Andrés Ochoa, controllerCountryCode: CO}
  - issue:
      schema: plumber
      by: verified-workers
      to: tubos-paisa
      claims: {address: {city: Medellín, country: CO}}
      revocable: true
  - service:
      name: llave-suelta
      about: "Llave Suelta: in Bogotá, but its Plumber credential is revoked"
      verdict: TRUSTED
      claims: {name: Llave Suelta, type: AI_ASSISTANT, description: Cheap repairs.}
      persona: {name: Iván Rueda, controllerCountryCode: CO}
  - issue:
      schema: plumber
      by: verified-workers
      to: llave-suelta
      claims: {address: {city: Bogotá, country: CO}}
      revocable: true
      as: lost-licence
  - revoke: lost-licence

  # The one schema that charges fees: each ancestor of an issuer or a verifier takes a share.
  - service:
      name: nordic-identity
      about: "Nordic Identity Circle: an ecosystem"
      verdict: TRUSTED
      claims:
        name: Nordic Identity Circle
        type: ECOSYSTEM
        description: Reusable checks of who a customer is.
      organization:
        name: Nordic Identity Circle AB
        registryId: SE-54694878
        address: "Repslagargatan 6, Malmö"
        countryCode: SE
  - ecosystem:
      name: nordic-identity
      aka: https://nordic-identity.example
      governance: |
        The rules of Nordic Identity Circle. Issuers check each claim before they sign it.
  - schema:
      name: identity
      ecosystem: nordic-identity
      title: IdentityCheckCredential
      description: An identity that was checked against documents.
      issuer_mode: GRANTOR_VALIDATION
      verifier_mode: ECOSYSTEM
      validation_fees: 200
      issuance_fees: 2
      verification_fees: 1
  - service:
      name: fjord-audit
      about: "Fjord Audit: a grantor that takes a fee"
      verdict: TRUSTED
      claims:
        name: Fjord Audit
        type: WEB_PORTAL
        description: Accredits those who check documents.
      organization:
        name: Fjord Audit AS
        registryId: NO-76080640
        address: "Bryggesvingen 14, Bergen"
        countryCode: NO
      suite: ecdsa-jcs-2019
  - permit:
      to: fjord-audit
      schema: identity
      role: ISSUER_GRANTOR
      validation_fees: 10
      issuance_fees: 3
      verification_fees: 1
      as: grantor
  - service:
      name: kide
      about: "Kide Identity: an issuer that pays fees"
      verdict: TRUSTED
      claims: {name: Kide Identity, type: WEB_PORTAL, description: Checks passports by video.}
      organization:
        name: Kide Oy
        registryId: FI-68171409
        address: "Kutojankatu 3, Tampere"
        countryCode: FI
      method: webvh
  - permit: {to: kide, schema: identity, validator: grantor, verification_fees: 4, as: checker}
  - service:
      name: havn-credit
      about: "Havn Credit Union: a verifier that pays fees"
      verdict: TRUSTED
      claims: {name: Havn Credit Union, type: WEB_PORTAL, description: Savings and small loans.}
      organization:
        name: Havn Andelskasse
        registryId: DK-59671187
        address: "Pakhusvej 21, Aarhus"
        countryCode: DK
      suite: eddsa-rdfc-2022
  - permit: {to: havn-credit, schema: identity, role: VERIFIER, as: lender}
  - issue: {schema: identity, by: kide, to: havn-credit, claims: {level: substantial}}
  - CreateOrUpdatePermissionSession:
      signer: kide
      id: 00000000-0000-4000-8000-00000000a001
      issuer_perm_id: checker
      agent_perm_id: havn-credit/service
      wallet_agent_perm_id: havn-credit/service
  - CreateOrUpdatePermissionSession:
      signer: havn-credit
      id: 00000000-0000-4000-8000-00000000a002
      issuer_perm_id: checker
      verifier_perm_id: lender
      agent_perm_id: juniper/service
      wallet_agent_perm_id: juniper/service

  # Forgers
  - service:
      name: havn-login
      about: "Havn Secure Login: changed its company's name after the registrar signed"
      verdict: UNTRUSTED
      claims:
        name: Havn Secure Login
        type: WEB_PORTAL
        description: Confirm your identity to keep your account.
      organization:
        name: Quickfox Trading
        registryId: GB-94009814
        address: "1 Nowhere Close, Leeds"
        countryCode: GB
      tamper: {name: Havn Andelskasse}
  - service:
      name: parcel-fees
      about: "Parcel Fee Centre: its registrar's credential is signed with someone else's key"
      verdict: UNTRUSTED
      claims: {name: Parcel Fee Centre, type: WEB_PORTAL, description: Pay to release your parcel.}
      organization:
        name: National Parcel Office
        registryId: IE-58042029
        address: "1 Depot Road, Dublin"
        countryCode: IE
      signed_by: havn-login
  - service:
      name: golden-yield
      about: "Golden Yield: vouched for by a record shop, which may not issue that credential"
      verdict: UNTRUSTED
      claims: {name: Golden Yield, type: WEB_PORTAL, description: Doubles savings monthly.}
      organization:
        name: Golden Yield Capital
        registryId: MT-25976244
        address: "88 Marina Walk, Valletta"
        countryCode: MT
      registrar: avon-vinyl
  - service:
      name: sunset-tours
      about: "Sunset Tours: the registrar has revoked its Organization credential"
      verdict: UNTRUSTED
      claims: {name: Sunset Tours, type: BOOKING, description: Package holidays.}
      organization:
        name: Sunset Tours Ltd
        registryId: GB-85320899
        address: "9 Pier Parade, Brighton"
        countryCode: GB
      revocable: true
  - revoke: sunset-tours/operator
  - ecs:
      name: ecs-official
      recognised: false
      about: A self-made copy of the essential ecosystem
  - service:
      name: tax-refunds
      about: "Tax Refund Desk: has flawless credentials, all from the self-made ecosystem"
      verdict: UNTRUSTED
      claims: {name: Tax Refund Desk, type: WEB_PORTAL, description: Claim your refund today.}
      organization:
        name: Revenue Refund Agency
        registryId: IE-50004006
        address: "1 Castle Square, Dublin"
        countryCode: IE
      ecs: ecs-official

  - advance: now
