#include "distance/plain_shape.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>

namespace scgldpc::testing {
namespace {

double surprise(double p) { return p > 0 ? -p * std::log(p) : 0; }
double in_range(double odds) { return std::clamp(odds, 1e-30, 1e30); }

}  // namespace

std::vector<unsigned> all_codewords(const ConstraintCode& code) {
  const BitMatrix& checks = code.parity_check();
  std::vector<unsigned> words;
  for (unsigned word = 0; word < 1U << code.length(); ++word) {
    bool satisfied = true;
    for (int row = 0; row < checks.rows(); ++row) {
      satisfied &= std::popcount(checks.row_words(row)[0] & word) % 2 == 0;
    }
    if (satisfied) words.push_back(word);
  }
  return words;
}

PlainShape::PlainShape(const Ensemble& ensemble, Coupling coupling)
    : graph_(build_protograph(ensemble, coupling)) {
  for (const auto& node : graph_.constraints)
    words_.push_back(all_codewords(graph_.codes[node.code]));
}

std::vector<double> PlainShape::word_law(int constraint, const std::vector<double>& odds) const {
  const auto& node = graph_.constraints[constraint];
  std::vector<double> law;
  double total = 0;
  for (const unsigned word : words_[constraint]) {
    double product = 1;
    for (int i = 0; i < node.degree; ++i)
      product *= (word >> i & 1) ? odds[node.first_edge + i] : 1;
    law.push_back(product);
    total += product;
  }
  for (double& p : law) p /= total;
  return law;
}

double PlainShape::odds_of_one(int constraint, const std::vector<double>& law, int position) const {
  double sums[] = {1e-200, 1e-200};
  for (std::size_t i = 0; i < law.size(); ++i)
    sums[words_[constraint][i] >> position & 1] += law[i];
  return sums[1] / sums[0];
}

double PlainShape::entropy(const std::vector<double>& odds,
                           const std::vector<double>& shares) const {
  double sum = 0;
  for (int c = 0; c < std::ssize(words_); ++c) {
    for (const double p : word_law(c, odds)) sum += surprise(p);
  }
  for (std::size_t v = 0; v < shares.size(); ++v) {
    const auto degree = static_cast<double>(graph_.variables[v].edges.size());
    sum -= (degree - 1) * (surprise(shares[v]) + surprise(1 - shares[v]));
  }
  return sum;
}

double PlainShape::exponent_of(const std::vector<double>& shares) const {
  std::vector<double> odds(graph_.edges.size(), 1.0);
  for (int round = 0; round < 300; ++round) {
    for (int e = 0; e < std::ssize(odds); ++e) {
      const int c = graph_.edges[e].constraint;
      const double share = shares[graph_.edges[e].variable];
      const double now = odds_of_one(c, word_law(c, odds), e - graph_.constraints[c].first_edge);
      odds[e] = in_range(odds[e] * share / (1 - share + 1e-200) / now);
    }
  }
  return entropy(odds, shares);
}

/// As odds, with the one factor on all sent variables that gives the weight.
std::vector<double> PlainShape::beliefs(const std::vector<double>& messages, double weight) const {
  std::vector<double> odds(graph_.variables.size(), 1.0);
  for (std::size_t e = 0; e < messages.size(); ++e) odds[graph_.edges[e].variable] *= messages[e];
  double factor = 1e-20;
  for (double step = 1e20; step > 1 + 1e-11; step = std::sqrt(step)) {
    double sum = 0;
    for (std::size_t v = 0; v < odds.size(); ++v) {
      if (!graph_.variables[v].punctured) sum += 1 / (1 + 1 / (odds[v] * factor * step));
    }
    if (sum < weight) factor *= step;
  }
  for (std::size_t v = 0; v < odds.size(); ++v)
    odds[v] *= graph_.variables[v].punctured ? 1 : factor;
  return odds;
}

std::optional<double> PlainShape::stationary_exponent(double weight, std::uint64_t seed) const {
  std::mt19937_64 random(seed);
  std::vector<double> messages(graph_.edges.size());
  for (double& message : messages) message = std::exp(-static_cast<double>(random() % 1000) / 300);
  std::vector<double> odds(messages.size());
  for (int round = 0; round < 600; ++round) {
    std::vector<double> shares = beliefs(messages, weight);
    for (std::size_t e = 0; e < odds.size(); ++e) {
      odds[e] = in_range(shares[graph_.edges[e].variable] / messages[e]);
    }
    double error = -weight;
    for (std::size_t v = 0; v < shares.size(); ++v) {
      shares[v] /= 1 + shares[v];
      error += graph_.variables[v].punctured ? 0 : shares[v];
    }
    error = std::abs(error);
    for (int c = 0; c < std::ssize(words_); ++c) {
      const std::vector<double> law = word_law(c, odds);
      for (int i = 0; i < graph_.constraints[c].degree; ++i) {
        const int e = graph_.constraints[c].first_edge + i;
        const double seen = odds_of_one(c, law, i);
        error += std::abs(seen / (1 + seen) - shares[graph_.edges[e].variable]);
        messages[e] *= std::pow(in_range(seen / odds[e]) / messages[e], 0.3);
      }
    }
    if (error < 1e-7 * weight) return entropy(odds, shares);
  }
  return {};
}

}  // namespace scgldpc::testing
