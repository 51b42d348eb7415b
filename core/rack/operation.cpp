#include "core/rack/operation.h"

#include "core/device/matrix_switcher.h"
#include "core/device/relay_card.h"
#include "core/rack/rack.h"
#include "core/text.h"

namespace rackpanel {
namespace {

Result<> checkRelayTime(std::chrono::seconds time)
{
    if (time < 1s || time > k8090::maxDelay)
        return Error{Text::tr("A time must be from 1 to %1 seconds (%2).")
                         .arg(num(k8090::maxDelay.count()), formatDuration(k8090::maxDelay))};
    return {};
}

class Operation : public std::enable_shared_from_this<Operation>
{
public:
    Operation(Rack &rack, quint64 id, const Request &request, OperationHooks hooks)
        : m_rack(rack), m_hooks(std::move(hooks)), m_report{.operation = id, .request = request}
    {
        for (const Change &change : request.changes)
            m_report.items.append({change});
    }

    void run()
    {
        if (screen()) {
            formBatches();
            // What the audience will see goes first, on every machine of a chain.
            for (const Step step : {Step::NewRoute, Step::SameRoute, Step::Off, Step::On,
                                    Step::Setting, Step::Timer}) {
                for (const Batch &batch : m_batches) {
                    if (batch.step == step)
                        send(batch);
                }
            }
        }
        m_sending = false;
        settle();
    }

private:
    enum class Step { NewRoute, SameRoute, Off, On, Setting, Timer };

    /// Changes that one command can make.
    struct Batch
    {
        Device *device;
        Step step;
        Action action;
        ChannelSet numbers;
        QList<qsizetype> items;
    };

    QString obstacle(const Change &change, const DeviceConfig &device) const
    {
        if (change.as<FactoryReset>() && !device.locked.isEmpty())
            return Text::tr("A factory reset switches every relay off, and relay %1 is locked.")
                .arg(toText(device.locked));
        if (change.as<FactoryReset>() || change.isSetting())
            return {};
        return m_rack.locks().obstacle(device, change.number, m_report.request.claimant);
    }

    /// Marks what is invalid or locked. Returns whether the rest may go ahead.
    bool screen()
    {
        std::optional<Outcome::Kind> refusal;
        const DeviceConfig *device = nullptr;
        for (auto &[change, outcome] : m_report.items) {
            if (!device || device->id != change.device)
                device = m_rack.config().device(change.device);
            const Result<> valid = device ? checkChange(change, *device)
                                          : m_rack.config().resolve(change.device).error();
            if (!valid) {
                outcome = {Outcome::Kind::Invalid, valid.error().text};
                refusal = Outcome::Kind::Invalid;
                continue;
            }
            change.device = device->id;
            if (const QString reason = obstacle(change, *device); !reason.isEmpty()) {
                outcome = {Outcome::Kind::Locked, reason};
                if (!refusal && m_report.request.kind == Request::Kind::Direct)
                    refusal = Outcome::Kind::Locked;
            }
        }
        for (auto &[change, outcome] : m_report.items) {
            if (refusal && outcome.confirmed())
                outcome = {*refusal,
                           Text::tr("Nothing was changed, since part of the command was refused.")};
        }
        return !refusal;
    }

    static Step stepOf(const Change &change, const Device &device)
    {
        if (const auto *route = change.as<Route>()) {
            const Reading reading = device.reading(change.number);
            return reading.confirmed == route->input && !reading.pending ? Step::SameRoute
                                                                         : Step::NewRoute;
        }
        if (const auto *relay = change.as<SwitchRelay>())
            return relay->on ? Step::On : Step::Off;
        if (change.as<ToggleRelay>())
            return Step::On;
        // A timer comes last, since it may run for a delay that this very request stores.
        return change.as<StartTimer>() ? Step::Timer : Step::Setting;
    }

    void formBatches()
    {
        QHash<const Device *, QList<size_t>> byDevice;
        for (qsizetype index = 0; index < m_report.items.size(); ++index) {
            const auto &[change, outcome] = m_report.items.at(index);
            if (!outcome.confirmed())
                continue;
            Device *device = m_rack.device(change.device);
            const Step step = stepOf(change, *device);
            QList<size_t> &places = byDevice[device];
            auto place = std::ranges::find_if(places, [&, &wanted = change](size_t each) {
                const Action &action = m_batches[each].action;
                return action == wanted.action
                       || (wanted.as<StoreButtonMode>() && action.index() == wanted.action.index());
            });
            if (place == places.end()) {
                place = places.insert(place, m_batches.size());
                m_batches.push_back({device, step, change.action});
                m_offsLeft += step == Step::Off ? 1 : 0;
            }
            Batch &batch = m_batches[*place];
            if (!change.as<FactoryReset>())
                batch.numbers.insert(change.number);
            batch.items << index;
            ++m_waiting;
        }
        splitRoutes();
    }

    /// Routes go one by one, unless one frame can set all outputs and all are meant.
    void splitRoutes()
    {
        for (Batch &batch : std::exchange(m_batches, {})) {
            const auto *switcher = qobject_cast<const MatrixSwitcher *>(batch.device);
            if (switcher && switcher->routesAll()
                && batch.numbers == ChannelSet::upTo(switcher->model().outputs))
                batch.step = Step::NewRoute;
            else if (switcher) {
                for (const qsizetype index : std::as_const(batch.items)) {
                    const Change &change = m_report.items.at(index).change;
                    m_batches.push_back({batch.device,
                                         stepOf(change, *switcher),
                                         batch.action,
                                         {change.number},
                                         {index}});
                }
                continue;
            }
            m_batches.push_back(std::move(batch));
        }
    }

    void send(const Batch &batch)
    {
        const Request &request = m_report.request;
        Order order{.done = [self = shared_from_this(),
                             &batch](const Outcome &outcome) { self->end(batch, outcome); },
                    .by = request.by,
                    .operation = m_report.operation,
                    .replaceable = request.replaceable};
        if (batch.step == Step::On || batch.step == Step::Timer)
            order.gate = gateFor(batch.device);
        auto *card = qobject_cast<RelayCard *>(batch.device);
        std::visit(
            Overloaded{
                [&](Route route) {
                    qobject_cast<MatrixSwitcher *>(batch.device)
                        ->route(route.input, batch.numbers, order);
                },
                [&](SwitchRelay relay) { card->switchRelays(batch.numbers, relay.on, order); },
                [&](ToggleRelay) { card->toggle(batch.numbers, order); },
                [&](StartTimer timer) { card->startTimer(batch.numbers, timer.time, order); },
                [&](StoreDelay setting) { card->storeDelay(batch.numbers, setting.delay, order); },
                [&](StoreButtonMode) { card->storeButtonModes(modesOf(batch), order); },
                [&](FactoryReset) { card->factoryReset(order); }},
            batch.action);
    }

    QMap<int, ButtonMode> modesOf(const Batch &batch) const
    {
        QMap<int, ButtonMode> modes;
        for (const qsizetype index : batch.items) {
            const Change &change = m_report.items.at(index).change;
            modes[change.number] = change.as<StoreButtonMode>()->mode;
        }
        return modes;
    }

    /// Nothing goes on, on any card, until every card has answered for what goes off.
    std::shared_ptr<Gate> gateFor(const Device *card)
    {
        std::shared_ptr<Gate> &gate = m_gates[card];
        if (!gate)
            gate = std::make_shared<Gate>();
        if (m_offsLeft == 0 && !gate->verdict())
            gate->release({});
        return gate;
    }

    void end(const Batch &batch, const Outcome &outcome)
    {
        for (const qsizetype index : batch.items)
            m_report.items[index].outcome = outcome;
        if (batch.step == Step::Off) {
            // The two may be the up and down of one motor.
            if (!outcome.confirmed())
                gateFor(batch.device)
                    ->release({Outcome::Kind::Aborted,
                               Text::tr("Nothing was switched on, since the relays to switch off "
                                        "first did not confirm.")});
            --m_offsLeft;
            for (const Device *card : m_gates.keys())
                gateFor(card);
        }
        m_waiting -= batch.items.size();
        settle();
    }

    void settle()
    {
        if (m_sending)
            return;
        if (m_waiting > 0)
            m_hooks.progress(m_report.items.size() - m_waiting);
        else
            m_hooks.finished(m_report);
    }

    Rack &m_rack;
    OperationHooks m_hooks;
    Report m_report;
    std::vector<Batch> m_batches;
    QHash<const Device *, std::shared_ptr<Gate>> m_gates;
    qsizetype m_waiting = 0;
    int m_offsLeft = 0;
    bool m_sending = true;
};

} // namespace

Result<> checkChange(const Change &change, const DeviceConfig &device)
{
    const auto *route = change.as<Route>();
    if ((route != nullptr) != device.model->isSwitcher())
        return Error{(route ? Text::tr("%1 is a %2, which has no routes.")
                            : Text::tr("%1 is a %2, which has no relays."))
                         .arg(device.id, device.model->name)};
    const auto beyond = [&device](LabelKind kind, int number) {
        return Error{Text::tr("%1 has no %2 %3: a %4 has %5.")
                         .arg(device.id, keyword(kind), num(number), device.model->name,
                              num(device.count(kind)))};
    };
    if (!change.as<FactoryReset>()
        && (change.number < 1 || change.number > device.model->channels()))
        return beyond(device.channelKind(), change.number);
    if (route && (route->input < 0 || route->input > device.model->inputs))
        return beyond(LabelKind::Input, route->input);
    std::optional<std::chrono::seconds> time;
    if (const auto *timer = change.as<StartTimer>())
        time = timer->time;
    else if (const auto *setting = change.as<StoreDelay>())
        time = setting->delay;
    return time ? checkRelayTime(*time) : Result<>();
}

Result<std::chrono::seconds> readRelayTime(const QString &text)
{
    const std::optional<std::chrono::seconds> time = parseDuration(text);
    if (!time)
        return Error{Text::tr("\"%1\" is not a time. Write it like 90, 90s, 5m, 1h30m or 1:30:00.")
                         .arg(text)};
    if (const Result<> fits = checkRelayTime(*time); !fits)
        return fits.error();
    return *time;
}

void runOperation(Rack &rack, quint64 id, const Request &request, OperationHooks hooks)
{
    std::make_shared<Operation>(rack, id, request, std::move(hooks))->run();
}

} // namespace rackpanel
