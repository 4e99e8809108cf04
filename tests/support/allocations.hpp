#pragma once

namespace support {

/// Heap allocations made by this thread so far, through malloc or new.
long allocations_so_far();

/// How many heap allocations `work` makes on this thread.
template <class Work>
long allocations_in(Work&& work) {
  const long before = allocations_so_far();
  work();
  return allocations_so_far() - before;
}

}  // namespace support
