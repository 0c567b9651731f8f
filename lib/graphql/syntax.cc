#include "lib/graphql/syntax.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/json/write.h"

namespace vtr::graphql {
namespace {

constexpr std::string_view kOperationKeywords[] = {"query", "mutation", "subscription"};

void AppendLiteral(const Literal& literal, std::string& out);

void AppendArguments(const std::vector<Argument>& arguments, std::string& out) {
  std::vector<const Argument*> sorted;
  for (const Argument& argument : arguments) sorted.push_back(&argument);
  std::ranges::sort(sorted, {}, &Argument::name);
  for (const Argument* argument : sorted) {
    if (argument != sorted.front()) out += ", ";
    out.append(argument->name).append(": ");
    AppendLiteral(argument->value, out);
  }
}

void AppendLiteral(const Literal& literal, std::string& out) {
  switch (literal.kind) {
    case Literal::Kind::kVariable:
      out += '$' + literal.text;
      return;
    case Literal::Kind::kString:
      out += json::Write(literal.text);
      return;
    case Literal::Kind::kList:
      out += '[';
      for (const Literal& item : literal.items) {
        if (&item != &literal.items.front()) out += ", ";
        AppendLiteral(item, out);
      }
      out += ']';
      return;
    case Literal::Kind::kObject:
      out += '{';
      AppendArguments(literal.fields, out);
      out += '}';
      return;
    default:
      out += literal.text;
  }
}

}  // namespace

const Fragment* Document::FindFragment(std::string_view name) const {
  const auto found = fragment_index.find(name);
  return found == fragment_index.end() ? nullptr : &fragments[found->second];
}

std::string_view Keyword(OperationKind kind) {
  return kOperationKeywords[static_cast<size_t>(kind)];
}

std::optional<OperationKind> OperationKindOf(std::string_view keyword) {
  const auto* found = std::ranges::find(kOperationKeywords, keyword);
  if (found == std::end(kOperationKeywords)) return std::nullopt;
  return static_cast<OperationKind>(found - kOperationKeywords);
}

std::string Print(const TypeRef& type) {
  if (type.non_null()) return Print(type.nullable()) + '!';
  return type.is_list() ? fmt::format("[{}]", Print(type.item())) : std::string(type.name);
}

std::string Print(const Literal& literal) {
  std::string out;
  AppendLiteral(literal, out);
  return out;
}

std::string Print(const std::vector<Argument>& arguments) {
  std::string out;
  AppendArguments(arguments, out);
  return out;
}

}  // namespace vtr::graphql
