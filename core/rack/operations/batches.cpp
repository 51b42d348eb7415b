#include "core/rack/operations/batches.h"

#include "core/device/matrix_switcher.h"
#include "core/device/relay_card.h"
#include "core/rack/operations/operation.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

Batch::Step stepOf(const Change &change, const Device &device)
{
    using enum Batch::Step;
    if (const auto *route = change.as<Route>()) {
        const Reading reading = device.reading(change.number);
        return reading.confirmed == route->input && !reading.pending ? SameRoute : NewRoute;
    }
    if (change.as<StartTimer>())
        return Timer;
    if (change.mayPowerOn())
        return On;
    return change.isRelayOff() ? Off : Setting;
}

ChannelSet numbersOf(const Batch &batch, const Operation &operation)
{
    ChannelSet numbers;
    for (const qsizetype item : batch.items)
        numbers.insert(operation.change(item).number);
    return numbers;
}

bool goTogether(const Change &a, const Change &b, const RackConfig &rack)
{
    // A member of an interlock has its own pause to wait for.
    if (const DeviceConfig *card = a.mayPowerOn() ? rack.device(a.device) : nullptr;
        card && (card->interlockOf(a.number) || card->interlockOf(b.number)))
        return false;
    return a.action == b.action || (a.as<StoreButtonMode>() && b.as<StoreButtonMode>());
}

/// Makes one batch of a route to all outputs, where a single frame can do that. Any other routes
/// get a batch each.
std::vector<Batch> splitRoutes(std::vector<Batch> batches, const Operation &operation)
{
    std::vector<Batch> split;
    for (Batch &batch : batches) {
        const auto *switcher = qobject_cast<const MatrixSwitcher *>(batch.device);
        if (!switcher) {
            split.push_back(std::move(batch));
        } else if (switcher->routesAll()
                   && numbersOf(batch, operation) == ChannelSet::upTo(switcher->model().outputs)) {
            split.push_back({batch.device, Batch::Step::NewRoute, batch.items});
        } else {
            for (const qsizetype item : std::as_const(batch.items))
                split.push_back({batch.device, stepOf(operation.change(item), *switcher), {item}});
        }
    }
    return split;
}

/// Joins each switcher's single routes into lists, as far as it takes them.
std::vector<Batch> joinRoutes(std::vector<Batch> batches, const Operation &operation)
{
    std::vector<Batch> joined;
    QHash<const Device *, size_t> lastOf;
    for (Batch &batch : batches) {
        const auto *switcher = qobject_cast<const MatrixSwitcher *>(batch.device);
        Batch *last = switcher && lastOf.contains(switcher) ? &joined[lastOf[switcher]] : nullptr;
        if (last && last->step == batch.step
            && last->items.size() + batch.items.size() <= switcher->routesPerCommand()
            && (numbersOf(*last, operation) & numbersOf(batch, operation)).isEmpty()) {
            last->items += batch.items;
        } else {
            lastOf[batch.device] = joined.size();
            joined.push_back(std::move(batch));
        }
    }
    return joined;
}

} // namespace

std::vector<Batch> formBatches(const Operation &operation, const Rack &rack)
{
    std::vector<Batch> batches;
    QHash<const Device *, QList<size_t>> byDevice;
    for (qsizetype item = 0; item < operation.size(); ++item) {
        if (operation.outcome(item))
            continue;
        const Change &change = operation.change(item);
        Device *device = rack.device(change.device);
        QList<size_t> &places = byDevice[device];
        auto place = std::ranges::find_if(places, [&](size_t each) {
            return goTogether(operation.change(batches[each].items.first()), change, rack.config());
        });
        if (place == places.end()) {
            place = places.insert(place, batches.size());
            batches.push_back({device, stepOf(change, *device)});
        }
        batches[*place].items << item;
    }
    batches = splitRoutes(std::move(batches), operation);
    // Levels are sorted by output, so that the levels of one output switch together.
    QSet<const Device *> levels;
    for (const DeviceConfig *config : rack.config().devices()) {
        if (!config->follows.isEmpty() || !config->followers.isEmpty())
            levels << rack.device(config->id);
    }
    std::ranges::stable_sort(batches, {}, [&](const Batch &batch) {
        return std::pair(batch.step, levels.contains(batch.device)
                                         ? operation.change(batch.items.first()).number
                                         : 0);
    });
    return joinRoutes(std::move(batches), operation);
}

void sendBatch(const Batch &batch, const Operation &operation, const CommandOptions &options)
{
    const ChannelSet numbers = numbersOf(batch, operation);
    QMap<int, int> routes;
    QMap<int, ButtonMode> modes;
    for (const qsizetype item : batch.items) {
        const Change &change = operation.change(item);
        if (const auto *route = change.as<Route>())
            routes[change.number] = route->input;
        else if (const auto *setting = change.as<StoreButtonMode>())
            modes[change.number] = setting->mode;
    }
    auto *switcher = qobject_cast<MatrixSwitcher *>(batch.device);
    auto *card = qobject_cast<RelayCard *>(batch.device);
    std::visit(
        Overloaded{[&](Route) { switcher->route(routes, options); },
                   [&](SwitchRelay relay) { card->switchRelays(numbers, relay.on, options); },
                   [&](ToggleRelay) { card->toggle(numbers, options); },
                   [&](StartTimer timer) {
                       if (timer.isNewLimit)
                           card->applyLimit(numbers, options);
                       else
                           card->startTimer(numbers, timer.time, options);
                   },
                   [&](StoreDelay setting) { card->storeDelay(numbers, setting.delay, options); },
                   [&](StoreButtonMode) { card->storeButtonModes(modes, options); },
                   [&](FactoryReset) { card->factoryReset(options); }},
        operation.change(batch.items.first()).action);
}

} // namespace rackpanel
