#pragma once

#include "core/rack/errand.h"

#include <vector>

namespace rackpanel {

class Device;
class Rack;
struct CommandOptions;

/// Changes that one command can make.
struct Batch
{
    /// In the order of sending. What the audience will see goes first, on every machine of a chain.
    /// A timer comes last, since it may run for a delay that the same request stores.
    enum class Step { NewRoute, SameRoute, Off, On, Setting, Timer };

    Device *device = nullptr;
    Step step = Step::NewRoute;
    /// Places in the errand.
    QList<qsizetype> items;
};

/// The errand's open items, by step.
std::vector<Batch> formBatches(const Errand &errand, const Rack &rack);
/// Gives the batch's device its command.
void sendBatch(const Batch &batch, const Errand &errand, const CommandOptions &options);

} // namespace rackpanel
