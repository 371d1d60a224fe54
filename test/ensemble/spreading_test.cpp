#include "ensemble/spreading.h"

#include <doctest/doctest.h>

#include "ensemble/families.h"
#include "support/error.h"

namespace scgldpc {
namespace {

TEST_CASE("spreading [3 3] evenly gives the (3,6) chain") {
  Ensemble ensemble = ensemble_from_components("", {{{3, 3}}});
  spread_evenly(ensemble, 2);
  CHECK(fingerprint(ensemble) == fingerprint(regular_ensemble(3, 6)));
}

TEST_CASE("neighbouring columns start in neighbouring components") {
  Ensemble ensemble = ensemble_from_components("", {{{1, 1, 2}, {1, 1, 1}}});
  spread_evenly(ensemble, 1);
  CHECK(components_of(ensemble) == std::vector<BaseMatrix>{{{1, 0, 1}, {0, 1, 1}}, {{0, 1, 1}, {1, 0, 0}}});
}

TEST_CASE("a spreading that couples nothing is refused") {
  // Every cycle passes columns 1 and 3, whose edges go to the same components.
  Ensemble ensemble = ensemble_from_components("", {{{1, 1, 1}, {1, 0, 1}}});
  CHECK_THROWS_WITH_AS(spread_evenly(ensemble, 1), doctest::Contains("uncoupled"), InputError);
  ensemble = ensemble_from_components("", {{{3, 3}}});
  CHECK_THROWS_WITH_AS(spread_evenly(ensemble, 9), doctest::Contains("too few"), InputError);
  ensemble = regular_ensemble(3, 6);
  CHECK_THROWS_WITH_AS(spread_evenly(ensemble, 1), doctest::Contains("already"), InputError);
}

}  // namespace
}  // namespace scgldpc
