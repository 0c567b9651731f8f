#pragma once

#include "lib/graphql/resolvers.h"

// The resolvers of schema.graphql, one function for each file.
namespace vtr::gateway::gql {

// Connections, edges, PageInfo and Facets.
void AddConnections(graphql::Resolvers& resolvers);
// Every field that gives a connection.
void AddLists(graphql::Resolvers& resolvers);
// TrustResult and Credential.
void AddTrust(graphql::Resolvers& resolvers);
// Check, and the history of a verdict.
void AddExplanations(graphql::Resolvers& resolvers);
// Service, DidUsage and Totals.
void AddServices(graphql::Resolvers& resolvers);
// Ecosystem, CredentialSchema and Participant.
void AddEcosystems(graphql::Resolvers& resolvers);
// Trust questions 2 to 4.
void AddQuestions(graphql::Resolvers& resolvers);
// Status and VerdictChange.
void AddProgress(graphql::Resolvers& resolvers);
// The reattemptable resources.
void AddFailures(graphql::Resolvers& resolvers);

}  // namespace vtr::gateway::gql
