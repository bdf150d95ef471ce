// The constants that decide a verdict or a ramp. docs/tuning.md has the measured effect of halving and of
// doubling each.
#pragma once

namespace jakago::tuning {

// Convergence.

/// The bursts over which motion is judged. Fewer could all fall at the turning point of a slow swing.
inline constexpr int motion_window = 3;
/// The worst node's residual, over the mean that the tolerance allows. A sum would hide one loose node.
inline constexpr double local_allowance = 100;
/// The motion over the window, over the tolerance times the displacement. Slow creep has a small residual.
inline constexpr double creep_allowance = 20;
/// The tolerance of an interim stage, over that of the others. The next stage takes up what it leaves.
inline constexpr double interim_allowance = 10;
/// The residual has gained when it falls to this share of its least so far.
inline constexpr double gain_share = 0.8;
/// After this many bursts at rest with no gain, round-off is to blame, and the stage goes on in double.
inline constexpr int bursts_to_stall = 8;

// Collapse.

/// The divergence distance of solids, as a share of the model's size, or of a wall's or a slope's height. No
/// stable body moves so far under a constant load.
inline constexpr double divergence_share = 0.25;
/// The same, with no solids. A beam or a membrane may swing right round, and still come to rest.
inline constexpr double slender_divergence_share = 2;
/// A mechanism keeps this share of the residual that it had at half the divergence distance. A slack body on
/// its way to taut loses more.
inline constexpr double residual_kept = 0.9;
/// Beyond this many divergence distances it has collapsed, whatever its residual does.
inline constexpr double certain_divergence = 4;
/// The distortion ratio below which an element's stress means nothing.
inline constexpr double distortion_limit = 0.1;

// Slight changes.

/// A change is slight below this share of the model's forces. There the default tolerance leaves a third of a
/// percent of it out of balance.
inline constexpr double slight_share = 3e-3;
/// A slight change's residual, over the tolerance times that change.
inline constexpr double change_allowance = 100;
/// Earlier residual forces are held back only while they are within this many times the tolerance.
inline constexpr double most_held_back = 10;
/// The bursts with no gain, or two ramps if that is longer, before a slight change is judged as any other.
inline constexpr int bursts_to_relent = 40;

// The ramp.

/// For each element between the supports and the furthest node: several periods of the slowest vibration.
inline constexpr double steps_per_element = 80;
/// So that even one element is loaded over several of its periods.
inline constexpr double least_ramp_steps = 200;
/// The same, for soil that stiffens as it is loaded. The masses can then foresee its stiffness, burst by
/// burst.
inline constexpr double least_stiffening_steps = 1000;
/// Steady plastic flow has no stiffness to even it out, so supports that drive it take this many times
/// longer.
inline constexpr double driven_flow_scale = 2.5;
/// A body that is dragged on friction springs back if it is stopped quickly, so that takes this many times
/// longer again.
inline constexpr double dragging_scale = 3;
/// A wall's thin layers add to its depth in elements, and its slowest motion, the stone's slump, has a ramp
/// of its own.
inline constexpr double graded_wall_scale = 0.6;
/// A frame's hinges keep whatever a vibration does to them, and the fill's share of the load is a small
/// difference of two forces.
inline constexpr double frame_dam_scale = 8;
/// No node moves further in one step than this share of the shortest edge. A burst then changes the geometry
/// too little to outrun the masses, even while a wall falls.
inline constexpr double speed_limit_in_edges = 0.002;

// Strength reduction.

/// Of the divergence distance. With small deformation only strength can stop a mechanism, so less is evidence
/// enough.
inline constexpr double trial_divergence_share = 0.2;
/// Of the divergence distance too. Unless it is all solids, a model has failed once the trials together have
/// moved it so far, even if it comes to rest. Soft baskets can stretch by most of this before they fail.
inline constexpr double search_divergence_share = 0.4;
/// Of a trial's distance. A trial that has run so far and is not slowing is set aside as a likely failure,
/// which only steers the search.
inline constexpr double suspect_share = 0.25;
/// A trial that changes the factor by this share of it takes the usual ramp. A smaller change takes a shorter
/// one, by the square root, which leaves it the same forces of inertia.
inline constexpr double full_ramp_change = 0.64;
/// With sliding contact, that distance is at most this many times the greatest displacement of earlier
/// stages.
inline constexpr double sliding_divergence = 200;
/// How many ramps of the usual length a trial may take. Near the limit it may creep for ever.
inline constexpr double trial_patience = 40;
/// The same, once the bracket is so narrow that little hangs on the trial.
inline constexpr double narrow_trial_patience = 15;
/// Such a bracket's width, as a share of the factor.
inline constexpr double narrow_width = 0.06;
/// Where trials creep, the search aims for a bracket of this width.
inline constexpr double aimed_width = 0.015;
/// It accepts one of up to this width, which is within the error of a wall's mesh.
inline constexpr double accepted_width = 0.03;

}  // namespace jakago::tuning
