#include "sandbox/cast.h"

#include <fmt/core.h>

#include <utility>

#include "lib/crypto/digest.h"

namespace vtr::sandbox {
namespace {

using ledger::Role;

constexpr ActorOptions kWithLog = {.method = did::Method::kWebvh};

// What a business says of itself in its Service and operator credentials.
struct Profile {
  std::string host;
  std::string name;
  std::string type;
  std::string description;
  // Without one, it is run by a person or is delegated.
  std::string company;
  std::string address;
  std::string country;
};

// A schema, and who issues credentials under it.
struct Scheme {
  Schema schema;
  Actor* issuer;
};

json::Object Place(const char* city, const char* country) {
  return {{"address", json::Object{{"city", city}, {"country", country}}}};
}

json::Object Selling(std::initializer_list<const char*> categories) {
  json::Array products;
  for (const char* category : categories)
    products.emplace_back(json::Object{{"category", category}});
  return {{"products", std::move(products)}};
}

json::Object OwnedBy(const char* owner) { return {{"owner", json::Object{{"name", owner}}}}; }

Edit SettingClaim(const char* claim, json::Value value) {
  return [claim, value = std::move(value)](json::Value& credential) {
    credential.mutable_object().Find("credentialSubject")->Set(claim, value);
  };
}

ServiceOptions Describing(const Profile& profile, ServiceOptions options) {
  options.service.claims = {
      {"name", profile.name}, {"type", profile.type}, {"description", profile.description}};
  if (profile.company.empty()) return options;
  const auto number = static_cast<uint64_t>(crypto::Fingerprint(profile.company)) % 100'000'000;
  options.operator_credential.claims = {
      {"name", profile.company},
      {"registryId", fmt::format("{}-{:08}", profile.country, number)},
      {"address", profile.address},
      {"countryCode", profile.country}};
  return options;
}

ServiceOptions RunBy(const char* person, const char* country, ServiceOptions options = {}) {
  options.operator_kind = Operator::kPersona;
  options.operator_credential.claims = {{"name", person}, {"controllerCountryCode", country}};
  return options;
}

void Award(const Scheme& scheme, Actor& holder, json::Object claims,
           CredentialOptions options = {}) {
  options.claims = std::move(claims);
  holder.Present(std::to_string(scheme.schema.id),
                 scheme.issuer->Issue(scheme.schema, holder, options));
}

// Each scene holds the answer to one of the specification's example searches, and near misses.
class Director {
 public:
  explicit Director(Network& network) : network_(network) {}

  void AddFounders();
  void AddAssistants();
  void AddChannels();
  void AddShops();
  void AddHotels();
  void AddPlumbers();
  void AddIdentityChecks();
  void AddForgers();

  Cast Finish() && { return std::move(cast_); }

 private:
  Actor& Add(const Profile& profile, const char* part, const ServiceOptions& options = {},
             const char* verdict = "TRUSTED");
  Ecosystem AddEcosystem(const Profile& profile, const ServiceOptions& options = {});
  Scheme AddScheme(const Ecosystem& ecosystem, const json::Value& json_schema);

  Network& network_;
  Cast cast_;
};

Actor& Director::Add(const Profile& profile, const char* part, const ServiceOptions& options,
                     const char* verdict) {
  Actor& actor = network_.AddService(profile.host, Describing(profile, options));
  network_.Touch(actor);
  cast_.members.push_back({actor.did(), fmt::format("{}: {}", profile.name, part), verdict});
  return actor;
}

Ecosystem Director::AddEcosystem(const Profile& profile, const ServiceOptions& options) {
  return network_.AddEcosystem(
      Add(profile, "an ecosystem", options),
      {.aka = fmt::format("https://{}.example", profile.host),
       .governance = fmt::format("The rules of {}. Issuers check each claim before they sign it.\n",
                                 profile.name)});
}

// The ecosystem is its own issuer.
Scheme Director::AddScheme(const Ecosystem& ecosystem, const json::Value& json_schema) {
  const Schema schema = network_.AddSchema(ecosystem, json_schema);
  network_.Permit(schema, *ecosystem.actor);
  return {schema, ecosystem.actor};
}

void Director::AddFounders() {
  const Ecs& ecs = network_.ecs();
  for (const auto& [actor, name] : {std::pair(ecs.ecosystem.actor, "Essential Schemas"),
                                    std::pair(ecs.registrar, "Sandbox Registrar")}) {
    const json::Object claims = With(ServiceClaims(actor->name()), {{"name", name}});
    actor->Present("service", actor->Issue(ecs.service, *actor, {.claims = claims}));
  }
  cast_.members.push_back(
      {network_.ecs().ecosystem.did(), "The ecosystem of the essential schemas", "TRUSTED"});
  cast_.members.push_back(
      {network_.registrar().did(), "The registrar of organizations and persons", "TRUSTED"});
}

void Director::AddAssistants() {
  const Scheme assistant =
      AddScheme(AddEcosystem({"agent-commons", "Agent Commons", "ECOSYSTEM",
                              "Ties AI agents to their owners.", "Stichting Agent Commons",
                              "Oudegracht 301, Utrecht", "NL"}),
                SchemaOf("AIAssistantCredential", "Whom an AI assistant acts for.",
                         {{"owner", json::Object{{"type", "object"}}}}, {"owner"}));
  Award(assistant,
        Add({"juniper", "Juniper", "AI_ASSISTANT", "Keeps a diary and books travel."},
            "Alice's AI assistant", RunBy("Alice", "NZ", {.actor = kWithLog})),
        OwnedBy("Alice"));
  Award(assistant,
        Add({"ask-alice", "Ask Alice", "AI_ASSISTANT", "Suggests what to cook tonight."},
            "an assistant that is called Alice, but is Dmitri's",
            RunBy("Dmitri", "EE", {.suite = Suite::kJose})),
        OwnedBy("Dmitri"));
  Award(assistant,
        Add({"magpie", "Magpie", "AI_ASSISTANT", "Sorts receipts."},
            "a real service, whose altered claim to be Alice's is ignored", RunBy("Trudy", "CA")),
        OwnedBy("Trudy"), {.tamper = SettingClaim("owner", json::Object{{"name", "Alice"}})});
}

void Director::AddChannels() {
  const json::Value membership =
      SchemaOf("BlueNetworkCredential", "A channel run by whom it says.");
  const Ecosystem def =
      AddEcosystem({"def", "DEF", "ECOSYSTEM", "The Digital Expression Federation of creators.",
                    "Digital Expression Federation", "40 Mercer Lane, Austin", "US"},
                   {.actor = kWithLog});
  const Scheme blue = AddScheme(def, membership);
  const Scheme avatar =
      AddScheme(def, SchemaOf("AvatarCredential", "The handle that a creator goes by.",
                              {{"handle", json::Object{{"type", "string"}}}}, {"handle"}));
  const Scheme other_blue =
      AddScheme(AddEcosystem({"bluebell", "Bluebell Badges", "ECOSYSTEM", "Badges while you wait.",
                              "Bluebell Badges Pty", "3 Wattle Street, Perth", "AU"}),
                membership);
  const auto add_channel = [&](const Profile& profile, const char* part, const Scheme& badge,
                               const char* handle, const ServiceOptions& options) {
    Actor& channel = Add(profile, part, options);
    Award(badge, channel, {{"tier", "creator"}});
    Award(avatar, channel, {{"handle", handle}});
  };
  add_channel({"bob", "Bob on the Road", "SOCIAL_CHANNEL", "Cycling across continents."},
              "the channel of @bob_influencer", blue, "@bob_influencer",
              RunBy("Bob", "US", {.suite = Suite::kEddsaJcs}));
  add_channel({"bob-clips", "Bob Clips", "SOCIAL_CHANNEL", "Short cuts from long rides."},
              "the same handle, with a blue badge from another ecosystem", other_blue,
              "@bob_influencer", RunBy("Bob", "US"));
  add_channel({"bobbin", "Bobbin and Thread", "SOCIAL_CHANNEL", "Sewing for beginners."},
              "a DEF channel with another handle", blue, "@bobbin_influencer",
              RunBy("Robin", "GB"));
}

void Director::AddShops() {
  const Scheme retail =
      AddScheme(AddEcosystem({"ecommerce-alliance", "Ecommerce Global Alliance", "ECOSYSTEM",
                              "Vets online shops.", "Ecommerce Global Alliance AISBL",
                              "Rue des Marchands 18, Brussels", "BE"}),
                SchemaOf("EcommerceRetailCredential", "What a vetted shop sells.",
                         {{"products", json::Object{{"type", "array"}}}}, {"products"}));
  Actor& shop = Add({"little-wrens", "Little Wrens", "ONLINE_SHOP", "First shoes and soft knits.",
                     "Little Wrens Ltd", "28 Cooper's Yard, Bristol", "GB"},
                    "sells baby shoes in Bristol, UK");
  Award(retail, shop, Selling({"knitwear", "baby shoes"}));
  cast_.sample = &shop;
  cast_.trusted_did = shop.did();
  Add({"wrens-help", "Little Wrens Help Desk", "AI_ASSISTANT", "Answers questions on orders."},
      "a delegated service, for which the shop answers", {.service_issuer = &shop});
  Award(retail,
        Add({"avon-vinyl", "Avon Vinyl", "ONLINE_SHOP", "Second-hand records.", "Avon Vinyl Ltd",
             "5 Tanner's Steps, Bristol", "GB"},
            "in Bristol, UK, but sells no shoes", {.suite = Suite::kEd25519Signature2018}),
        Selling({"records", "turntables"}));
  Award(retail,
        Add({"nutmeg-kids", "Nutmeg Kids", "ONLINE_SHOP", "Everything for the first three years.",
             "Nutmeg Kids LLC", "210 Clockmaker Avenue, Bristol, Connecticut", "US"},
            "sells baby shoes in Bristol, USA", {.suite = Suite::kJwt}),
        Selling({"baby shoes", "prams"}));
}

void Director::AddHotels() {
  const Scheme hotel = AddScheme(
      AddEcosystem({"pms-abc", "PMS Vendor ABC", "ECOSYSTEM", "Property management for hotels.",
                    "ABC Hospitality Systems GmbH", "Speicherweg 9, Hamburg", "DE"},
                   {.actor = {.suite = Suite::kEddsaRdfc}}),
      SchemaOf("HotelCredential", "A hotel that takes real bookings.",
               {{"stars", json::Object{{"type", "integer"}, {"maximum", 5}}}}, {"stars"}));
  const auto add_hotel = [&](const Profile& profile, const char* part, const char* city, int stars,
                             const ServiceOptions& options, OptionalTime expires = {}) {
    Award(hotel, Add(profile, part, options),
          With(Place(city, profile.country.c_str()), {{"stars", stars}}), {.expires = expires});
  };
  add_hotel({"glycines", "Hôtel des Glycines", "BOOKING", "Twelve rooms by the lake.",
             "Glycines SARL", "4 quai des Saules, Annecy", "FR"},
            "a hotel in France", "Annecy", 4, {.actor = kWithLog});
  add_hotel({"phare-bleu", "Auberge du Phare Bleu", "BOOKING", "An inn on the old harbour.",
             "Phare Bleu SAS", "17 rue des Voiliers, Sète", "FR"},
            "another hotel in France", "Sète", 3, {.suite = Suite::kEcdsaRdfc});
  add_hotel({"casa-gaivota", "Casa Gaivota", "BOOKING", "A guest house above the river.",
             "Gaivota Lda", "Rua das Redes 52, Porto", "PT"},
            "a hotel in Portugal", "Porto", 4, {});
  add_hotel({"relais-dormant", "Le Relais Dormant", "BOOKING", "A coaching inn.",
             "Relais Dormant SARL", "2 route des Vignes, Dijon", "FR"},
            "in France, but its Hotel credential has expired", "Dijon", 2, {}, network_.Day(-3));
}

void Director::AddPlumbers() {
  const Scheme plumber = AddScheme(
      AddEcosystem({"verified-workers", "Verified Workers", "ECOSYSTEM", "Certifies tradespeople.",
                    "Fundación Verified Workers", "Carrera 11 # 70-20, Bogotá", "CO"}),
      SchemaOf("PlumberCredential", "A certified plumber, and where they work.",
               {{"address", json::Object{{"type", "object"}}}}, {"address"}));
  StatusList& licences = network_.AddStatusList(*plumber.issuer);
  const auto add_plumber = [&](const Profile& profile, const char* part, const char* person,
                               const char* city) {
    StatusSlot slot = licences.NewSlot();
    Award(plumber, Add(profile, part, RunBy(person, "CO")), Place(city, "CO"), {.status = slot});
    return slot;
  };
  add_plumber({"gota-cero", "Gota Cero", "AI_ASSISTANT", "Books Marisol for leaks and boilers."},
              "a certified plumber's assistant in Bogotá", "Marisol Quintero", "Bogotá");
  add_plumber({"tubos-paisa", "Tubos Paisa", "AI_ASSISTANT", "Books Andrés for drains."},
              "a certified plumber's assistant in Medellín", "Andrés Ochoa", "Medellín");
  licences.Revoke(add_plumber({"llave-suelta", "Llave Suelta", "AI_ASSISTANT", "Cheap repairs."},
                              "in Bogotá, but its Plumber credential is revoked", "Iván Rueda",
                              "Bogotá"));
}

// The one schema that charges fees: each ancestor of an issuer or a verifier takes a share.
void Director::AddIdentityChecks() {
  const Schema schema = network_.AddSchema(
      AddEcosystem({"nordic-identity", "Nordic Identity Circle", "ECOSYSTEM",
                    "Reusable checks of who a customer is.", "Nordic Identity Circle AB",
                    "Repslagargatan 6, Malmö", "SE"}),
      SchemaOf("IdentityCheckCredential", "An identity that was checked against documents."),
      {.issuer_mode = "GRANTOR_VALIDATION",
       .verifier_mode = "ECOSYSTEM",
       .root = {.issuance_fees = 2, .verification_fees = 1}});
  const Grant grantor = network_.Permit(
      schema,
      Add({"fjord-audit", "Fjord Audit", "WEB_PORTAL", "Accredits those who check documents.",
           "Fjord Audit AS", "Bryggesvingen 14, Bergen", "NO"},
          "a grantor that takes a fee", {.suite = Suite::kEcdsaJcs}),
      {.role = Role::kIssuerGrantor,
       .issuance_fees = 3,
       .verification_fees = 1,
       .deposit = 40'000'000});
  Actor& checker = Add({"kide", "Kide Identity", "WEB_PORTAL", "Checks passports by video.",
                        "Kide Oy", "Kutojankatu 3, Tampere", "FI"},
                       "an issuer that pays fees", {.actor = kWithLog});
  const Grant issuer = network_.Permit(
      schema, checker, {.validator_id = grantor.id, .verification_fees = 4, .issued = 1280});
  Actor& lender = Add({"havn-credit", "Havn Credit Union", "WEB_PORTAL", "Savings and small loans.",
                       "Havn Andelskasse", "Pakhusvej 21, Aarhus", "DK"},
                      "a verifier that pays fees", {.suite = Suite::kEddsaRdfc});
  cast_.paying_verifier =
      network_.Permit(schema, lender, {.role = Role::kVerifier, .verified = 310});
  Award({schema, &checker}, lender, {{"level", "substantial"}});
  network_.AddSession(issuer);
  network_.AddSession(cast_.paying_verifier, issuer);
}

void Director::AddForgers() {
  const auto add_forger = [&](const Profile& profile, const char* part,
                              const ServiceOptions& options) -> Actor& {
    return Add(profile, part, options, "UNTRUSTED");
  };
  Actor& forger =
      add_forger({"havn-login", "Havn Secure Login", "WEB_PORTAL",
                  "Confirm your identity to keep your account.", "Quickfox Trading",
                  "1 Nowhere Close, Leeds", "GB"},
                 "changed its company's name after the registrar signed",
                 {.operator_credential = {.tamper = SettingClaim("name", "Havn Andelskasse")}});
  cast_.forged_did = forger.did();
  add_forger({"parcel-fees", "Parcel Fee Centre", "WEB_PORTAL", "Pay to release your parcel.",
              "National Parcel Office", "1 Depot Road, Dublin", "IE"},
             "its registrar's credential is signed with someone else's key",
             {.operator_credential = {.signer = &forger}});
  add_forger({"golden-yield", "Golden Yield", "WEB_PORTAL", "Doubles savings monthly.",
              "Golden Yield Capital", "88 Marina Walk, Valletta", "MT"},
             "vouched for by a record shop, which may not issue that credential",
             {.operator_issuer = &network_.actor("avon-vinyl")});

  StatusList& companies = network_.AddStatusList(network_.registrar());
  const StatusSlot struck_off = companies.NewSlot();
  companies.Revoke(struck_off);
  add_forger({"sunset-tours", "Sunset Tours", "BOOKING", "Package holidays.", "Sunset Tours Ltd",
              "9 Pier Parade, Brighton", "GB"},
             "the registrar has revoked its Organization credential",
             {.operator_credential = {.status = struck_off}});

  const Ecs& look_alike = network_.AddEcs("ecs-official", {.recognised = false});
  cast_.members.push_back(
      {look_alike.ecosystem.did(), "A self-made copy of the essential ecosystem", "UNTRUSTED"});
  cast_.members.push_back({look_alike.registrar->did(), "That copy's registrar", "UNTRUSTED"});
  add_forger({"tax-refunds", "Tax Refund Desk", "WEB_PORTAL", "Claim your refund today.",
              "Revenue Refund Agency", "1 Castle Square, Dublin", "IE"},
             "has flawless credentials, all from the self-made ecosystem", {.ecs = &look_alike});
}

}  // namespace

Cast AddCast(Network& network) {
  Director director(network);
  director.AddFounders();
  director.AddAssistants();
  director.AddChannels();
  director.AddShops();
  director.AddHotels();
  director.AddPlumbers();
  director.AddIdentityChecks();
  director.AddForgers();
  return std::move(director).Finish();
}

}  // namespace vtr::sandbox
