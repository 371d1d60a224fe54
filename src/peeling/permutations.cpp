#include "peeling/permutations.h"

#include <numeric>
#include <utility>

namespace scgldpc {
namespace {

/// Drawing again until nothing overlaps is exactly uniform, but takes e^earlier attempts. Mending
/// the overlaps instead shifts the odds of short cycles by a fraction of about 1 / size.
constexpr std::uint32_t max_redrawn_size = 256;
constexpr std::size_t max_redrawn_earlier = 3;

/// The permutations that a new one must avoid.
struct EarlierPermutations {
  std::span<const std::uint32_t> images;
  std::size_t size = 0;

  bool take(std::uint32_t source, std::uint32_t image) const {
    for (std::size_t i = source; i < images.size(); i += size) {
      if (images[i] == image) return true;
    }
    return false;
  }
};

bool try_avoiding(RandomStream& stream, EarlierPermutations earlier,
                  std::span<std::uint32_t> images) {
  const auto size = static_cast<std::uint32_t>(images.size());
  for (std::uint32_t i = 0; i < size; ++i) {
    std::swap(images[i], images[i + stream.below(size - i)]);
    if (earlier.take(i, images[i])) return false;
  }
  return true;
}

/// Passes each overlap on along a random augmenting path, which exists by Hall's theorem.
void mend_overlaps(RandomStream& stream, EarlierPermutations earlier,
                   std::span<std::uint32_t> images) {
  const auto size = static_cast<std::uint32_t>(images.size());
  for (std::uint32_t i = 0; i < size; ++i) {
    for (std::uint32_t holder = i; earlier.take(holder, images[holder]);) {
      const std::uint32_t other = stream.below(size);
      if (earlier.take(holder, images[other])) continue;
      std::swap(images[holder], images[other]);
      holder = other;
    }
  }
}

/// Fisher and Yates's shuffle, two steps for each random word.
RandomStream shuffle_front(RandomStream stream, std::span<std::uint32_t> images,
                           std::uint32_t needed) {
  const auto size = static_cast<std::uint32_t>(images.size());
  std::iota(images.begin(), images.end(), 0);
  for (std::uint32_t i = 0; i < needed && i + 1 < size; i += 2) {
    const std::uint64_t bits = stream.next();
    std::swap(images[i], images[i + stream.below(size - i, bits >> 32)]);
    std::swap(images[i + 1], images[i + 1 + stream.below(size - i - 1, bits)]);
  }
  return stream;
}

}  // namespace

void draw_permutation(RandomStream stream, std::span<std::uint32_t> images, std::uint32_t needed) {
  shuffle_front(stream, images, needed);
}

void draw_disjoint_permutations(RandomStream stream, std::span<std::uint32_t> images,
                                std::uint32_t size) {
  for (std::size_t done = 0; done * size < images.size(); ++done) {
    const EarlierPermutations earlier{images.first(done * size), size};
    const std::span<std::uint32_t> next = images.subspan(done * size, size);
    if (size <= max_redrawn_size && done <= max_redrawn_earlier) {
      std::iota(next.begin(), next.end(), 0);
      while (!try_avoiding(stream, earlier, next)) continue;
    } else {
      stream = shuffle_front(stream, next, size);
      if (done > 0) mend_overlaps(stream, earlier, next);
    }
  }
}

}  // namespace scgldpc
