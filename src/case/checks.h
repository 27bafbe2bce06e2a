// Keys that do not go together. Each check throws an InputError that names the key and the reason.
#pragma once

#include "case/settings.h"

namespace sessile {

/// Whether the drop starts as a ball, off the wall or touching it.
bool starts_as_ball(const Settings& settings);

/// Whether the first mesh comes from a file or from another run.
bool has_given_mesh(const Settings& settings);

/// A case is either dimensionless or a whole SI case.
void check_kind_of_case(const Settings& settings);

/// Whether the drop dries, and whether it is fed or drained.
bool dries(const Settings& settings);
bool is_fed(const Settings& settings);

/// Drying and feeding have what they need, and suit the end time. The dimension must be set.
void check_exchange_keys(const Settings& settings);

/// The shape and its size are each given at most once.
void check_shape_keys(const Settings& settings);

/// A drop of revolution stays one. The defaults must be set.
void check_round_case(const Settings& settings);

/// The steps can reach the end, by a scheme that suits the other choices. The defaults must be set.
/// `radius` is the drop's.
void check_method_keys(const Settings& settings, double radius);

}  // namespace sessile
