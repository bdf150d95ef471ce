// Sizes reinforced soil as a designer does. It starts with the least of everything, answers each check that
// fails with what that check depends on, and then takes back whatever is not needed.
#include "host/design/wall/sizing/sizing.hpp"

namespace jakago {
namespace {

using design::LimitState;
using Tail = WallSpec::Tail;

class TailSearch {
public:
    TailSearch(WallSpec wall, int tier, Sections& sections)
        : wall_(std::move(wall)), tier_(tier), sections_(sections) {}

    Lightest run() {
        longest_ = 2.5 * std::max(wall_.height() - wall_.courses_of(tier_)[0].toe.y, 2.0);
        for_each_tail(wall_, [&](Tail& tail) {
            tail.length = step() * std::ceil(shortest() / step() - 1e-6);
            tail.count = 1;
            if (!tail.material) tail.strength = wall_.stock.strengths[0] / tail.reduction;
        });
        while (true) {
            if (settle(wall_)) return {{}, false, obstacle_};
            const Failures failed = failures_of(wall_);
            if (failed.worst.usage() <= 1) break;
            obstacle_ = failed.worst;
            if (!(failed.of_bodies.empty() ? answer_slip(failed.worst) : answer(failed.of_bodies)))
                return {{}, false, obstacle_};
        }
        trim();
        return {wall_, false};
    }

private:
    static constexpr int most_layers = 5;

    struct Failures {
        std::vector<design::WorkedCheck> of_bodies = {};
        design::Check worst{"", unlimited, 1};  ///< of a slip surface only if no body fails
    };

    /// Customary, whether or not the code asks for it.
    double shortest() const { return 0.7 * wall_.courses_of(tier_).back().top(); }
    double step() const { return wall_.stock.length_step; }

    void for_each_tail(WallSpec& wall, const std::function<void(Tail&)>& change) const {
        for (WallSpec::Course& course : wall.courses) {
            if (course.tier == tier_ && course.tail) change(*course.tail);
        }
    }

    Failures failures_of(const WallSpec& wall) {
        Failures failed;
        const auto note = [&](const design::Check& check) {
            if (check.usage() > failed.worst.usage()) failed.worst = check;
        };
        for (std::size_t i = 0; i < sections_.size(); ++i) {
            const WallSpec section = sections_.of(wall, i).tier(tier_);
            for (std::size_t index = 0; index < section.courses.size(); ++index) {
                for (design::WorkedCheck& worked : design::check_joint(section, index, sections_.finder(i))) {
                    note(worked.check);
                    if (worked.check.usage() > 1) failed.of_bodies.push_back(std::move(worked));
                }
            }
        }
        for (std::size_t i = 0; i < sections_.size() && failed.worst.usage() <= 1; ++i)
            std::ranges::for_each(design::search_circles(sections_.of(wall, i), tier_).overall.checks, note);
        return failed;
    }

    /// To the next in stock, up or down. Returns whether there was one.
    bool change_strength(Tail& tail, int by) const {
        const std::vector<double>& stock = wall_.stock.strengths;
        const auto next = nearest_in(stock, tail.strength * tail.reduction) + by;
        if (tail.material || next < 0 || next >= std::ssize(stock)) return false;
        tail.strength = stock[next] / tail.reduction;
        return true;
    }

    static std::ptrdiff_t nearest_in(const std::vector<double>& stock, double value) {
        return std::ranges::lower_bound(stock, (1 - 1e-9) * value) - stock.begin();
    }

    static bool add_layer(Tail& tail) {
        if (tail.count >= most_layers) return false;
        ++tail.count;
        return true;
    }

    bool lengthen(Tail& tail) const {
        tail.length += step();
        return tail.length < longest_;
    }

    /// The shortest of them.
    bool lengthen_all(WallSpec& wall) const {
        double shortest = unlimited;
        for_each_tail(wall, [&](const Tail& tail) { shortest = std::min(shortest, tail.length); });
        for_each_tail(wall, [&](Tail& tail) { tail.length = std::max(tail.length, shortest + step()); });
        return shortest + step() < longest_;
    }

    /// The tail that a check is of, or else the lowest that its body has.
    Tail* tail_of(const design::WorkedCheck& worked, bool is_of_tail) {
        const WallSpec& section = worked.body->wall();
        std::size_t index = is_of_tail ? section.tail_layers()[worked.part].course : worked.body->index;
        while (index < section.courses.size() && !section.courses[index].tail) ++index;
        if (index == section.courses.size()) return nullptr;
        return &wall_.courses[section.courses[index].number - wall_.courses[0].number].tail.value();
    }

    /// The layout comes first and the facing last, since each changes the loads on what follows.
    static int rank_of(const design::WorkedCheck& worked) {
        using enum LimitState;
        if (worked.state == tail_spacing) return 0;
        if (worked.state == tail_length || worked.body->is_block) return 1;
        if (worked.state == connection) return 2;
        if (worked.state == rupture) return 3;
        if (worked.state == pull_out) return 4;
        return worked.state <= eccentricity ? 5 : 6;
    }

    bool answer(const std::vector<design::WorkedCheck>& failed) {
        const int rank = rank_of(std::ranges::min(failed, {}, &rank_of));
        std::set<const Tail*> answered;
        for (const design::WorkedCheck& worked : failed) {
            if (rank_of(worked) != rank) continue;
            obstacle_ = worked.check;
            if (rank == 0) return space_closer(worked.check.resistance.value());
            if (rank == 1) return lengthen_all(wall_);
            Tail* tail = rank == 6 ? nullptr : tail_of(worked, rank < 5);
            if (tail == nullptr) return false;
            if (!answered.insert(tail).second) continue;
            if (!(rank == 4 ? lengthen(*tail) : (rank == 3 && change_strength(*tail, 1)) || add_layer(*tail)))
                return false;
        }
        return true;
    }

    bool space_closer(double most) {
        bool has_changed = false;
        for (WallSpec::Course& course : wall_.courses) {
            if (course.tier == tier_ && course.tail && course.height > most * course.tail->count)
                has_changed = add_layer(*course.tail) || has_changed;
        }
        return has_changed;
    }

    static double cost_of(const WallSpec& wall) {
        constexpr double as_dear_as_laying_it = 5e4;
        double cost = 0;
        for (const WallSpec::TailLayer& layer : wall.tail_layers())
            cost += (layer.tip.x - layer.root.x) *
                    (1 + wall.courses[layer.course].tail.value().strength / as_dear_as_laying_it);
        return cost;
    }

    /// With longer, stronger or closer tails, whichever gains most for its cost.
    bool answer_slip(const design::Check& failed) {
        std::array<WallSpec, 3> tried{wall_, wall_, wall_};
        bool can_lengthen = true;
        for (int i = 0; i < 1 + 40 * std::min(failed.usage() - 1, 0.2); ++i)
            can_lengthen = lengthen_all(tried[0]);
        for_each_tail(tried[1], [&](Tail& tail) { change_strength(tail, 1); });
        for_each_tail(tried[2], &add_layer);
        double best = 0;
        const double before = cost_of(wall_);
        for (WallSpec& wall : std::span(tried).subspan(can_lengthen ? 0 : 1)) {
            if (cost_of(wall) <= before || settle(wall)) continue;
            double usage = 0;
            for (std::size_t i = 0; i < sections_.size(); ++i) {
                for (const design::Check& check :
                     design::search_circles(sections_.of(wall, i), tier_).overall.checks)
                    usage = std::max(usage, check.usage());
            }
            // Length is the last resort, since it gains nothing until it passes the surface.
            const double gain = std::max(failed.usage() - usage - 1e-3, &wall == tried.data() ? 1e-9 : 0.0) /
                                (cost_of(wall) - before);
            if (gain > best) std::tie(best, wall_) = std::pair(gain, wall);
        }
        return best > 0;
    }

    /// Returns whether the change was made.
    bool keep_if_it_passes(const std::function<bool(WallSpec&)>& change) {
        WallSpec wall = wall_;
        if (!change(wall) || settle(wall) || failures_of(wall).worst.usage() > 1) return false;
        wall_ = std::move(wall);
        return true;
    }

    /// No tail becomes shorter than the one below.
    void trim() {
        while (keep_if_it_passes([&](WallSpec& wall) {
            for_each_tail(wall, [&](Tail& tail) { tail.length -= step(); });
            return wall.courses_of(tier_)[0].tail.value().length > shortest() - 1e-6;
        })) {
        }
        for (std::size_t i = wall_.courses.size(); i-- > 0;) {
            if (wall_.courses[i].tier != tier_ || !wall_.courses[i].tail) continue;
            const auto tail = [i](WallSpec& wall) -> Tail& { return wall.courses[i].tail.value(); };
            const double base = wall_.courses_of(tier_)[0].tail.value().length;
            while (keep_if_it_passes([&](WallSpec& wall) { return --tail(wall).count > 0; })) {
            }
            while (keep_if_it_passes([&](WallSpec& wall) { return change_strength(tail(wall), -1); })) {
            }
            while (keep_if_it_passes(
                [&](WallSpec& wall) { return (tail(wall).length -= step()) > base - 1e-6; })) {
            }
        }
    }

    WallSpec wall_;
    int tier_;
    Sections& sections_;
    double longest_ = 0;
    std::optional<design::Check> obstacle_;
};

}  // namespace

/// A wider facing does little for the wire, so that is left to stronger wire.
Lightest lightest_tails(const WallSpec& wall, int tier, const std::vector<double>& choices,
                        Sections& sections) {
    Lightest found{{}, false};
    for (const double width : std::span(choices).first(std::min<std::size_t>(choices.size(), 4))) {
        std::vector<double> widths = widths_of(wall);
        for (std::size_t i = 0; i < widths.size(); ++i)
            widths[i] = wall.courses[i].tier == tier ? width : widths[i];
        if (std::optional<WallSpec> faced = with_widths(wall, widths))
            found = TailSearch(std::move(*faced), tier, sections).run();
        if (found.wall || (found.obstacle && is_of_wire(*found.obstacle))) break;
    }
    return found;
}

}  // namespace jakago
