#pragma once

#include <QList>

#include <vector>

namespace rackpanel {

class Device;
class Operation;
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
    /// Indexes of the operation's items.
    QList<qsizetype> items;
};

/// Groups the operation's unfinished items into batches, in the order of sending.
std::vector<Batch> formBatches(const Operation &operation, const Rack &rack);
void sendBatch(const Batch &batch, const Operation &operation, const CommandOptions &options);

} // namespace rackpanel
