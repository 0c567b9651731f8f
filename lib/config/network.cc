#include "lib/config/network.h"

#include <algorithm>
#include <optional>

#include "lib/base/text.h"
#include "lib/config/addresses.h"
#include "lib/config/values.h"
#include "lib/did/did.h"

namespace vtr::config {
namespace {

// An entry's members that are set, by folded name.
using Members = std::map<std::string, Given>;

Result<Members> ReadMembers(const Given& entry, const std::vector<std::string>& known) {
  Members members;
  for (const auto& [key, value] : entry.value.object()) {
    const std::string name = FoldName(key);
    if (std::ranges::count(known, name, FoldName) == 0) {
      return Fail(Code::kInvalid, "{} has the unknown member {}; it takes {}", entry.name,
                  Quote(key), Join(known, ", "));
    }
    const Given member{fmt::format("{} in {}", Quote(key), entry.name), value};
    if (!member.IsUnset() && !members.emplace(name, member).second) {
      return Fail(Code::kInvalid, "{} has {} twice; remove one", entry.name, Quote(key));
    }
  }
  return members;
}

std::vector<Given> Pick(const Members& members, std::initializer_list<const char*> names) {
  std::vector<Given> picked;
  for (const char* name : names) {
    if (const auto found = members.find(name); found != members.end()) {
      picked.push_back(found->second);
    }
  }
  return picked;
}

// The specifications print each list inside an object, and people paste it so.
Result<std::vector<Given>> ReadEntries(const Given& given, std::string_view wrapper) {
  ASSIGN_OR_RETURN(std::vector<Given> entries, given.List());
  if (entries.size() != 1 || entries[0].value.object().size() != 1) return entries;
  const auto& [key, list] = *entries[0].value.object().begin();
  if (FoldName(key) != FoldName(wrapper)) return entries;
  return Given{given.name, list}.List();
}

// In "did:web:…" and "vpr:verana:…", only what follows the second colon has a letter case.
std::string LowerPrefix(const std::string& text) {
  const size_t second_colon = text.find(':', text.find(':') + 1);
  if (second_colon == text.npos) return text;
  return LowerAscii(text.substr(0, second_colon)) + text.substr(second_colon);
}

// Takes a bare chain id too.
Result<std::string> ReadRegistryId(const Given& given) {
  const std::string text = given.Text();
  std::string id = text.find(':') == text.npos ? "vpr:verana:" + text : LowerPrefix(text);
  const std::vector<std::string_view> parts = Split(id, ':');
  const auto is_name = [](std::string_view part) {
    return !part.empty() && std::ranges::all_of(part, [](char c) {
      return IsAlpha(c) || IsDigit(c) || c == '-' || c == '_' || c == '.';
    });
  };
  if (given.value.is_string() && parts.size() == 3 && parts[0] == "vpr" &&
      std::ranges::all_of(parts, is_name)) {
    return id;
  }
  return given.Refuse("it must name a registry, as in vpr:verana:<chain id>");
}

Result<std::vector<std::string>> ReadBaseUrls(const std::vector<Given>& lists) {
  std::vector<std::string> urls;
  for (const Given& list : lists) {
    ASSIGN_OR_RETURN(const std::vector<Given> entries, list.List());
    for (const Given& entry : entries) {
      ASSIGN_OR_RETURN(std::string url, ReadBaseUrl(entry));
      if (std::ranges::count(urls, url) == 0) urls.push_back(std::move(url));
    }
  }
  return urls;
}

// Settings files hold all manner of text here, so any other version leaves the Indexer to be asked.
int ApiVersionIn(const Given& given) {
  const std::string text = LowerAscii(given.Text());
  const auto major = Split(std::string_view(text).substr(text.starts_with('v') ? 1 : 0), '.')[0];
  if (major == "1") return 1;
  return major == "4" ? 4 : 0;
}

Status AddRegistry(const Given& entry, RegistryList& list) {
  if (!entry.value.is_object()) {
    return entry.Refuse(
        R"(it must be JSON, as in [{"id":"vpr:verana:<chain id>","baseUrls":["https://…"]}])");
  }
  ASSIGN_OR_RETURN(const Members members,
                   ReadMembers(entry, {"id", "baseUrls", "production", "name", "scheme", "api",
                                       "rpc", "resolver", "version"}));
  const std::vector<Given> names = Pick(members, {"scheme", "id", "name"});
  if (names.empty()) {
    return Fail(Code::kInvalid, R"({} needs an "id", as in vpr:verana:<chain id>)", entry.name);
  }

  Registry registry;
  ASSIGN_OR_RETURN(registry.id, ReadRegistryId(names.front()));
  if (std::ranges::count(list.registries, registry.id, &Registry::id) > 0) {
    return names.front().Refuse("an earlier entry has that id; list all its URLs in one entry");
  }
  ASSIGN_OR_RETURN(registry.base_urls, ReadBaseUrls(Pick(members, {"baseurls", "api"})));
  if (registry.base_urls.empty()) {
    return Fail(Code::kInvalid, R"({} needs "baseUrls", a list of its Indexer's URLs)", entry.name);
  }
  if (members.contains("production")) {
    ASSIGN_OR_RETURN(registry.production, ReadFlag(members.at("production")));
  }
  if (members.contains("version")) registry.version = ApiVersionIn(members.at("version"));

  for (const Given& name : names) list.ids_by_name.emplace(name.Text(), registry.id);
  list.registries.push_back(std::move(registry));
  return {};
}

Result<std::string> ReadDid(const Given& given) {
  std::string text = LowerPrefix(given.Text());
  if (did::IsDid(text)) return text;
  return given.Refuse("it must be a DID with no path or fragment, as in did:web:example.com");
}

Result<EcsEcosystem> ReadEcosystem(const Given& entry, const RegistryList& known) {
  EcsEcosystem ecosystem;
  if (!entry.value.is_object()) {
    ASSIGN_OR_RETURN(ecosystem.did, ReadDid(entry));
    return ecosystem;
  }
  ASSIGN_OR_RETURN(const Members members, ReadMembers(entry, {"did", "vpr"}));
  if (!members.contains("did")) return Fail(Code::kInvalid, R"({} needs a "did")", entry.name);
  ASSIGN_OR_RETURN(ecosystem.did, ReadDid(members.at("did")));
  if (!members.contains("vpr")) return ecosystem;

  const Given& vpr = members.at("vpr");
  if (const auto named = known.ids_by_name.find(vpr.Text()); named != known.ids_by_name.end()) {
    ecosystem.registry = named->second;
  } else {
    ASSIGN_OR_RETURN(ecosystem.registry, ReadRegistryId(vpr));
  }
  return ecosystem;
}

}  // namespace

Result<RegistryList> ReadRegistries(const Given& given) {
  ASSIGN_OR_RETURN(const auto entries, ReadEntries(given, "verifiablePublicRegistries"));
  RegistryList list;
  for (const Given& entry : entries) RETURN_IF_ERROR(AddRegistry(entry, list));
  return list;
}

Status ChoosePrimary(const Given& indexer_api, std::vector<Registry>& registries) {
  ASSIGN_OR_RETURN(const std::string url, ReadBaseUrl(indexer_api));
  if (registries.empty()) registries.emplace_back();
  if (registries.size() > 1) {
    const auto marked = std::ranges::find_if(registries, [&](const Registry& registry) {
      return std::ranges::count(registry.base_urls, url) > 0;
    });
    if (marked == registries.end()) {
      return indexer_api.Refuse(
          "no registry in VPR_REGISTRIES has that URL, so it cannot mark the primary one; add it "
          "to that registry's baseUrls, or unset it to make the first registry primary");
    }
    std::rotate(registries.begin(), marked, marked + 1);
  }
  std::vector<std::string>& urls = registries.front().base_urls;
  std::erase(urls, url);
  urls.insert(urls.begin(), url);
  return {};
}

Result<std::vector<EcsEcosystem>> ReadEcosystems(const Given& given, const RegistryList& known) {
  ASSIGN_OR_RETURN(const auto entries, ReadEntries(given, "ecsEcosystems"));
  std::vector<EcsEcosystem> ecosystems;
  for (const Given& entry : entries) {
    ASSIGN_OR_RETURN(EcsEcosystem ecosystem, ReadEcosystem(entry, known));
    if (std::ranges::count(ecosystems, ecosystem) == 0) ecosystems.push_back(std::move(ecosystem));
  }
  return ecosystems;
}

}  // namespace vtr::config
