#include "core/rack/operations/operation.h"

#include "core/base/logging.h"
#include "core/base/text.h"
#include "core/device/matrix_switcher.h"
#include "core/rack/operations/relay_rules.h"
#include "core/rack/rack.h"

#include <map>

namespace rackpanel {

void Operation::start(Rack &rack, SendGuard &guard, quint64 id, Request request, Finished finished)
{
    // Ids are found in any letter case. From here on they are spelt as in the rack file.
    const DeviceConfig *device = nullptr;
    for (Change &change : request.changes) {
        if (!device || device->id != change.device)
            device = rack.config().device(change.device);
        if (device)
            change.device = device->id;
    }
    std::make_shared<Operation>(rack, guard, id, request, std::move(finished))->run();
}

Operation::Operation(Rack &rack, SendGuard &guard, quint64 id, const Request &request,
                     Finished finished)
    : m_rack(rack),
      m_guard(guard),
      m_finished(std::move(finished)),
      m_report{.operation = id, .request = request},
      m_lastOnWire(request.origin.askedAt.value_or(Duration::max()))
{
    for (const Change &change : request.changes)
        addImplied(change);
}

Report Operation::report() const
{
    Report asked = m_report;
    asked.items.resize(request().changes.size());
    return asked;
}

void Operation::addImplied(const Change &change)
{
    m_byDevice[change.device] << size();
    m_report.items.append({change});
    m_ended << false;
    ++m_open;
    m_openOffs += change.isRelayOff() ? 1 : 0;
}

void Operation::amend(qsizetype item, const Action &action, const QString &caution)
{
    m_openOffs -= change(item).isRelayOff() ? 1 : 0;
    m_report.items[item].change.action = action;
    m_openOffs += change(item).isRelayOff() ? 1 : 0;
    if (!caution.isEmpty())
        m_cautions[item] = caution;
}

const Outcome *Operation::outcome(qsizetype item) const
{
    return m_ended.at(item) ? &m_report.items.at(item).outcome : nullptr;
}

void Operation::end(qsizetype item, const Outcome &outcome)
{
    if (std::exchange(m_ended[item], true))
        return;
    m_report.items[item].outcome = outcome;
    qCDebug(rackLog) << "operation" << id() << change(item).channelId() << int(outcome.kind)
                     << outcome.text;
    if (outcome.confirmed() && outcome.text.isEmpty() && m_cautions.contains(item))
        m_report.items[item].outcome.text = m_cautions[item];
    --m_open;
    if (change(item).isRelayOff()) {
        --m_openOffs;
        m_hasFailedOffs |= !outcome.confirmed() && outcome.kind != Outcome::Kind::Locked;
    }
}

void Operation::run()
{
    m_guard.expect(id());
    screen();
    // A live rack reads its cards anyway, and waiting here would let later requests overtake.
    const QStringList unread = m_rack.isLive() ? QStringList() : cardsToRead(*this, m_rack);
    // Switching off must cancel waiting commands now, not after the cards have been read.
    if (!unread.isEmpty())
        takePrecedence();
    m_rack.read(unread, Device::Depth::Settings,
                [self = shared_from_this(), unread](const Outcome &) {
                    if (!unread.isEmpty())
                        self->screen();
                    self->dispatch();
                });
}

void Operation::dispatch()
{
    applyRelayRules(*this, m_rack);
    takePrecedence();
    m_isQueued = true;
    m_batches = formBatches(*this, m_rack);
    m_openBatches = m_batches.size();
    QSet<const Device *> visited;
    for (const Batch &batch : m_batches) {
        // First drop the queued commands that this request supersedes.
        if (!visited.contains(batch.device))
            batch.device->reconsider();
        visited << batch.device;
        send(batch);
    }
    m_sending = false;
    settle();
}

void Operation::takePrecedence()
{
    m_guard.supersedeEarlier(*this);
    QList<Change> offs;
    for (qsizetype item = 0; item < size(); ++item) {
        const Change &change = this->change(item);
        const Outcome *outcome = this->outcome(item);
        if ((change.isRelayOff() || change.as<FactoryReset>())
            && !(outcome && outcome->kind == Outcome::Kind::Invalid))
            offs << change;
    }
    m_rack.sequencer().giveWay(precedence(), request(), offs);
}

void Operation::noteSent(const Batch &batch, ChannelSet numbers)
{
    QList<Change> sent;
    for (const qsizetype item : batch.items) {
        Change change = this->change(item);
        if (change.isRelayOff() || !numbers.contains(change.number))
            continue;
        if (change.as<ToggleRelay>())
            change.action = SwitchRelay{batch.device->reading(change.number).confirmed != 1};
        if (change.mayPowerOn())
            m_guard.noteOn(*this, change);
        sent << change;
    }
    m_rack.sequencer().giveWay(precedence(), request(), sent);
}

void Operation::screen()
{
    using enum Outcome::Kind;
    std::optional<Outcome::Kind> wholeRefusal;
    const DeviceConfig *device = nullptr;
    const qsizetype count = size();
    const bool isAll = request().kind == Request::Kind::All;
    const Result<> agreeing =
        isAll ? Result<>() : checkInterlocks(request().changes, m_rack.config());
    for (qsizetype item = 0; item < count; ++item) {
        const Change &change = this->change(item);
        if (!device || device->id != change.device)
            device = m_rack.config().device(change.device);
        const Result<> valid =
            device ? checkChange(change, *device) : m_rack.config().resolve(change.device).error();
        if (!valid || !agreeing) {
            end(item, {Invalid, (valid ? agreeing : valid).error().text});
            wholeRefusal = Invalid;
        } else if (const QString reason = isAll ? skipReason(change, *device) : QString();
                   !reason.isEmpty()) {
            end(item, {Locked, reason});
        } else if (const std::optional<Outcome> refusal =
                       m_guard.refusal(*this, item, m_rack.device(device->id), false)) {
            end(item, asReported(*refusal, false));
            if (!wholeRefusal && request().kind == Request::Kind::Direct)
                wholeRefusal = asReported(*refusal, false).kind;
        }
    }
    for (qsizetype item = 0; wholeRefusal && item < count; ++item)
        end(item, {*wholeRefusal, Text::tr("Nothing was changed, since part of the command "
                                           "was refused.")});
}

void Operation::send(const Batch &batch)
{
    const Change &first = change(batch.items.first());
    const DeviceConfig *config = m_rack.config().device(first.device);
    if (first.mayPowerOn())
        m_cardsToPower << batch.device;
    // `done` keeps this object alive for as long as the other callbacks can be called.
    sendBatch(batch, *this,
              {.done = std::bind_front(&Operation::endBatch, shared_from_this(), std::cref(batch)),
               .by = request().by(),
               .operation = id(),
               .overtakes = first.isRelayOff(),
               .readsFirst = first.mayPowerOn() && config->interlockOf(first.number),
               // A rack that is not live never learns of a device's return by itself.
               .asksIfOffline = request().isAutomatic() || !m_rack.isLive()
                                || std::ranges::all_of(request().changes, &Change::isRelayOff),
               .limits = config->limits,
               .pulseBegan =
                   [this, &batch] {
                       m_pulsing << &batch;
                       settle();
                   },
               .partConfirmed = std::bind_front(&Operation::confirmPart, this, std::cref(batch)),
               .notBefore = [this, &first] { return m_guard.notBefore(*this, first); },
               .check = std::bind_front(&Operation::checkSend, this, std::cref(batch))});
}

SendDecision Operation::checkSend(const Batch &batch, const SendCheck &check)
{
    SendDecision decision;
    Outcome last;
    bool anyLeft = false;
    for (const qsizetype item : batch.items) {
        const Change &change = this->change(item);
        if (m_withheld.contains(item))
            continue;
        const bool concerned = change.isSetting() || change.as<FactoryReset>()
                               || check.channels.contains(change.number);
        const std::optional<Outcome> refusal =
            concerned ? m_guard.refusal(*this, item, batch.device, check.atWire) : std::nullopt;
        anyLeft |= !refusal;
        if (!refusal)
            continue;
        last = *refusal;
        m_withheld.insert(item, asReported(last, check.isRepeat));
        decision.withheld.insert(change.number);
    }
    if (!anyLeft)
        decision.end = last;
    else if (check.atWire)
        m_lastOnWire = m_rack.clock().now();
    // With anything withheld, the frame is planned anew and comes here again.
    if (anyLeft && check.atWire && !check.isRepeat && decision.withheld.isEmpty())
        noteSent(batch, check.channels);
    return decision;
}

Outcome Operation::asReported(Outcome refusal, bool wasSent) const
{
    using enum Outcome::Kind;
    // A sender that needs the result of its own change gets Aborted instead of Superseded.
    if (refusal.kind == Superseded && request().isReplaceable())
        return refusal;
    if (refusal.kind == Superseded || wasSent)
        refusal.kind = Aborted;
    if (wasSent)
        refusal.text +=
            ' ' + Text::tr("It had gone out once without an answer, so it may have acted.");
    return refusal;
}

void Operation::confirmPart(const Batch &batch, ChannelSet numbers)
{
    for (const qsizetype item : batch.items) {
        if (numbers.contains(change(item).number))
            end(item, {});
    }
}

void Operation::endBatch(const Batch &batch, const Outcome &outcome)
{
    if (std::ranges::any_of(batch.items,
                            [this](qsizetype item) { return !m_withheld.contains(item); }))
        m_lastOnWire = m_rack.clock().now();
    for (const qsizetype item : batch.items) {
        end(item, m_withheld.value(item, outcome));
        // A toggle is reported as the state that it produced.
        const std::optional<int> state =
            change(item).as<ToggleRelay>() && this->outcome(item)->confirmed()
                ? batch.device->reading(change(item).number).confirmed
                : std::nullopt;
        if (state)
            m_report.items[item].change.action = SwitchRelay{*state == 1};
    }
    // The batch counts as open until after this, so that the operation cannot end twice.
    if (batch.step == Batch::Step::Off) {
        for (const QPointer<Device> &card : QList(m_cardsToPower)) {
            if (card && (card == batch.device || !hasOpenOffs()))
                card->reconsider();
        }
    }
    --m_openBatches;
    m_pulsing.remove(&batch);
    settle();
}

void Operation::settle()
{
    if (m_sending)
        return;
    if (m_openBatches > 0) {
        emit m_rack.progress(id(), size() - m_open, request().changes.size());
        if (std::cmp_equal(m_pulsing.size(), m_openBatches)
            && !std::exchange(m_hasToldOfPulses, true))
            emit m_rack.pulsing(id());
    } else {
        m_guard.forget(id());
        checkSplitOutputs();
    }
}

bool Operation::isLockedAsWanted(const Report::Item &item) const
{
    if (item.outcome.kind != Outcome::Kind::Locked || !request().isAutomatic())
        return false;
    const Device *device = m_rack.device(item.change.device);
    const auto *route = item.change.as<Route>();
    const auto *relay = item.change.as<SwitchRelay>();
    return device && (route || relay) && item.change.number <= device->model().channels()
           && device->reading(item.change.number).confirmed
                  == (route ? route->input : int(relay->on));
}

QHash<QString, ChannelSet> Operation::splitOutputs() const
{
    QHash<QString, ChannelSet> split;
    std::map<std::tuple<const Line *, int, int>, const Change *> routes;
    for (const auto &[change, outcome] : m_report.items) {
        const Device *device =
            change.as<Route>() && outcome.confirmed() ? m_rack.device(change.device) : nullptr;
        if (!device || !device->model().mayHaveAudio || change.number > device->model().outputs)
            continue;
        const Change *other =
            std::exchange(routes[{&device->line(), device->machine(), change.number}], &change);
        if (other && other->device != change.device && other->action != change.action) {
            split[change.device].insert(change.number);
            split[other->device].insert(change.number);
        }
    }
    return split;
}

void Operation::checkSplitOutputs()
{
    const QHash<QString, ChannelSet> split = splitOutputs();
    const Done read = whenAll(split.size() + 1, [self = shared_from_this(),
                                                 split](const Outcome &) {
        for (auto &[change, outcome] : self->m_report.items) {
            const Device *device = split.value(change.device).contains(change.number)
                                       ? self->m_rack.device(change.device)
                                       : nullptr;
            const std::optional<int> now = device && change.number <= device->model().outputs
                                               ? device->reading(change.number).confirmed
                                               : std::nullopt;
            if (outcome.confirmed() && now && Action(Route{*now}) != change.action)
                outcome = {Outcome::Kind::Refused,
                           Text::tr("It did not stay on that input. The unit seems to be set to "
                                    "\"audio follows video\", so its levels cannot differ.")};
        }
        self->conclude();
    });
    for (const auto &[id, outputs] : split.asKeyValueRange())
        qobject_cast<MatrixSwitcher *>(m_rack.device(id))->readOutputs(outputs, read);
    read({});
}

void Operation::conclude()
{
    QSet<QString> ids;
    for (const Report::Item &item : report().items) {
        if (isLockedAsWanted(item))
            ids << item.change.device;
    }
    m_rack.read(ids.values(), Device::Depth::State,
                [self = shared_from_this(), ids](const Outcome &outcome) {
                    Report report = self->report();
                    for (Report::Item &item : report.items) {
                        if (outcome.confirmed() && ids.contains(item.change.device)
                            && self->isLockedAsWanted(item))
                            item.outcome = {};
                    }
                    self->m_finished(report);
                });
}

} // namespace rackpanel
