#include <scgldpc/analyse.h>
#include <scgldpc/lift.h>

#include <cstdio>
#include <stdexcept>

namespace sc = scgldpc::v1;

int main(int count, char** words) try {
  const sc::Ensemble ensemble = sc::Ensemble::load(count > 1 ? words[1] : "A7");
  for (const sc::Row& row : sc::analyse("threshold", ensemble, {{"L", "3,5"}})) {
    std::printf("L = %g: rate %.4f, threshold %.5f (%s)\n", row.number("L"), row.number("rate"),
                row.number("threshold"), row.status().c_str());
  }

  const sc::Ensemble own = sc::Ensemble::from_components({{{3, 3}}}, {{"couple", 2}});
  const sc::Row distance = sc::analyse("distance", own).front();
  std::printf("(3,6): delta_min %.5f, on a shape of %zu points\n", distance.number("delta_min"),
              distance.curve("shape", "delta").size());

  const sc::Options point = {{"M", 100}, {"epsilon", 0.4}, {"frames", 2000}};
  std::printf("(3,6): %g failures\n",
              sc::analyse("simulate", own, point).front().number("failures"));

  sc::LiftOptions lifting;
  lifting.length = 10;
  lifting.factor = 100;
  const sc::ParityCheckMatrix code = sc::lift(ensemble, lifting);
  std::printf("a code with %zu checks on %d bits\n", code.rows.size(), code.columns);
} catch (const std::invalid_argument& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
