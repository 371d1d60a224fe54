#include "ensemble/families.h"

#include <algorithm>
#include <numeric>

#include "code/named_codes.h"
#include "support/error.h"

namespace scgldpc {

Ensemble regular_ensemble(int variable_degree, int check_degree) {
  if (std::min(variable_degree, check_degree) < 1 ||
      std::max(variable_degree, check_degree) > max_code_length) {
    throw InputError("regular:J,K needs degrees from 1 to the limit of {}", max_code_length);
  }
  const int parts = std::gcd(variable_degree, check_degree);
  const BaseMatrix ones(variable_degree / parts, std::vector(check_degree / parts, 1));
  Ensemble ensemble = ensemble_from_components(
      fmt::format("regular:{},{}", variable_degree, check_degree), std::vector(parts, ones));
  ensemble.description = fmt::format("({},{})-regular LDPC", variable_degree, check_degree);
  return ensemble;
}

Ensemble braided_ensemble(int length) {
  if (length < 3 || length % 2 == 0 || length > max_code_length) {
    throw InputError("braided:N needs an odd length from 3 to the limit of {}",
                     max_code_length - 1);
  }
  const int width = length / 2;
  std::vector<BaseMatrix> components(width + 1, BaseMatrix(2, std::vector<int>(length)));
  components[0][0][0] = components[0][1][0] = 1;
  for (int i = 1; i <= width; ++i) {
    components[0][0][i] = components[0][1][width + i] = 1;
    components[i][0][width + i] = components[i][1][i] = 1;
  }
  Ensemble ensemble = ensemble_from_components(fmt::format("braided:{}", length), components);
  const ConstraintCode code = named_code("hamming", length);
  ensemble.description = fmt::format("tightly braided block codes on {}", code.name());

  // The second row is the first with the two halves exchanged, and is labelled likewise.
  std::vector<int> labels(length);
  std::iota(labels.begin(), labels.end(), 0);
  std::rotate(labels.begin() + 1, labels.begin() + 1 + width, labels.end());
  set_labels(ensemble, 1, labels);
  for (const int row : {0, 1}) set_code(ensemble, row, code);
  return ensemble;
}

}  // namespace scgldpc
