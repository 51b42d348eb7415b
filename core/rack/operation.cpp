#include "core/rack/operation.h"

#include "core/base/text.h"
#include "core/rack/batches.h"
#include "core/rack/rack.h"
#include "core/rack/relay_rules.h"

#include <QPointer>

namespace rackpanel {
namespace {

/// Ids are found in any letter case, and from here on are as the rack file spells them.
Request withExactIds(Request request, const RackConfig &rack)
{
    const DeviceConfig *device = nullptr;
    for (Change &change : request.changes) {
        if (!device || device->id != change.device)
            device = rack.device(change.device);
        if (device)
            change.device = device->id;
    }
    return request;
}

class Operation : public std::enable_shared_from_this<Operation>
{
public:
    Operation(Rack &rack, SendGuard &guard, quint64 id, const Request &request,
              OperationHooks hooks)
        : m_rack(rack),
          m_guard(guard),
          m_hooks(std::move(hooks)),
          m_errand(id, withExactIds(request, rack.config()))
    {
    }

    void run()
    {
        m_guard.expect(m_errand.operation());
        screen();
        // A live rack reads its cards anyway, and waiting for that would let later requests pass.
        const QStringList unread = m_rack.isLive() ? QStringList() : cardsToRead(m_errand, m_rack);
        // Its offs must cancel what waits now, and not only after that reading.
        if (!unread.isEmpty())
            takePrecedence();
        const Done read =
            whenAll(unread.size() + 1, [self = shared_from_this(), unread](const Outcome &) {
                if (!unread.isEmpty())
                    self->screen();
                self->dispatch();
            });
        for (const QString &id : unread)
            m_rack.device(id)->read(Device::Depth::Settings, read);
        read({});
    }

private:
    void dispatch()
    {
        applyRelayRules(m_errand, m_rack);
        takePrecedence();
        m_errand.setQueued();
        m_batches = formBatches(m_errand, m_rack);
        m_openBatches = m_batches.size();
        QSet<const Device *> visited;
        for (const Batch &batch : m_batches) {
            // What this request overtakes leaves the queue first.
            if (!visited.contains(batch.device))
                batch.device->reconsider();
            visited << batch.device;
            send(batch);
        }
        m_sending = false;
        settle();
    }

    /// An off ends the sequences that it contradicts even if it fails. Anything else does so only
    /// as it is sent.
    void takePrecedence()
    {
        m_guard.admit(m_errand);
        QList<Change> offs;
        for (qsizetype item = 0; item < m_errand.size(); ++item) {
            const Change &change = m_errand.change(item);
            const Outcome *outcome = m_errand.outcome(item);
            if ((change.isRelayOff() || change.as<FactoryReset>())
                && !(outcome && outcome->kind == Outcome::Kind::Invalid))
                offs << change;
        }
        m_rack.sequencer().giveWay(m_errand.precedence(), m_errand.request(), offs);
    }

    void noteSent(const Batch &batch, ChannelSet numbers)
    {
        QList<Change> sent;
        for (const qsizetype item : batch.items) {
            Change change = m_errand.change(item);
            if (change.isRelayOff() || !numbers.contains(change.number))
                continue;
            if (change.as<ToggleRelay>())
                change.action = SwitchRelay{batch.device->reading(change.number).confirmed != 1};
            if (change.mayPowerOn())
                m_guard.noteOn(m_errand, change);
            sent << change;
        }
        m_rack.sequencer().giveWay(m_errand.precedence(), m_errand.request(), sent);
    }

    /// Ends what is invalid or may not be done, and the rest too where it cannot go ahead alone.
    void screen()
    {
        using enum Outcome::Kind;
        std::optional<Outcome::Kind> wholeRefusal;
        const DeviceConfig *device = nullptr;
        const qsizetype count = m_errand.size();
        const bool isAll = m_errand.request().kind == Request::Kind::All;
        const Result<> agreeing =
            isAll ? Result<>() : checkInterlocks(m_errand.request().changes, m_rack.config());
        for (qsizetype item = 0; item < count; ++item) {
            const Change &change = m_errand.change(item);
            if (!device || device->id != change.device)
                device = m_rack.config().device(change.device);
            const Result<> valid = device ? checkChange(change, *device)
                                          : m_rack.config().resolve(change.device).error();
            if (!valid || !agreeing) {
                m_errand.end(item, {Invalid, (valid ? agreeing : valid).error().text});
                wholeRefusal = Invalid;
            } else if (const QString reason = isAll ? skipReason(change, *device) : QString();
                       !reason.isEmpty()) {
                m_errand.end(item, {Locked, reason});
            } else if (const std::optional<Outcome> refusal =
                           m_guard.refusal(m_errand, item, m_rack.device(device->id), false)) {
                m_errand.end(item, asReported(*refusal, false));
                if (!wholeRefusal && m_errand.request().kind == Request::Kind::Direct)
                    wholeRefusal = asReported(*refusal, false).kind;
            }
        }
        for (qsizetype item = 0; wholeRefusal && item < count; ++item)
            m_errand.end(item,
                         {*wholeRefusal, Text::tr("Nothing was changed, since part of the command "
                                                  "was refused.")});
    }

    void send(const Batch &batch)
    {
        const Change &first = m_errand.change(batch.items.first());
        const DeviceConfig *config = m_rack.config().device(first.device);
        if (first.mayPowerOn())
            m_cardsToPower << batch.device;
        const Request &request = m_errand.request();
        // `done` keeps this object alive for as long as the others can be called.
        sendBatch(batch, m_errand,
                  {.done = std::bind_front(&Operation::end, shared_from_this(), std::cref(batch)),
                   .by = request.by,
                   .operation = m_errand.operation(),
                   .overtakes = first.isRelayOff(),
                   .readsFirst = first.mayPowerOn() && config->interlockOf(first.number),
                   // A rack that is not live never learns of a device's return by itself.
                   .asksIfOffline = request.isAutomatic() || !m_rack.isLive()
                                    || std::ranges::all_of(request.changes, &Change::isRelayOff),
                   .limits = config->limits,
                   .pulseBegan =
                       [this, &batch] {
                           m_pulsing << &batch;
                           settle();
                       },
                   .notBefore = [this, &first] { return m_guard.notBefore(m_errand, first); },
                   .checkSend = std::bind_front(&Operation::checkSend, this, std::cref(batch))});
    }

    SendDecision checkSend(const Batch &batch, const SendCheck &checkSend)
    {
        SendDecision decision;
        Outcome last;
        bool anyLeft = false;
        for (const qsizetype item : batch.items) {
            const Change &change = m_errand.change(item);
            if (m_withheld.contains(item))
                continue;
            const bool concerned = change.isSetting() || change.as<FactoryReset>()
                                   || checkSend.channels.contains(change.number);
            const std::optional<Outcome> refusal =
                concerned ? m_guard.refusal(m_errand, item, batch.device, checkSend.atWire)
                          : std::nullopt;
            anyLeft |= !refusal;
            if (!refusal)
                continue;
            last = *refusal;
            m_withheld.insert(item, asReported(last, checkSend.isRepeat));
            decision.withheld.insert(change.number);
        }
        if (!anyLeft)
            decision.end = last;
        else if (checkSend.atWire)
            m_errand.setLastOnWire(m_rack.clock().now());
        // With anything withheld, the frame is planned anew and comes here again.
        if (anyLeft && checkSend.atWire && !checkSend.isRepeat && decision.withheld.isEmpty())
            noteSent(batch, checkSend.channels);
        return decision;
    }

    Outcome asReported(Outcome refusal, bool wasSent) const
    {
        using enum Outcome::Kind;
        // Whoever must know the fate of their own change hears of a failure.
        if (refusal.kind == Superseded && m_errand.request().replaceable)
            return refusal;
        if (refusal.kind == Superseded || wasSent)
            refusal.kind = Aborted;
        if (wasSent)
            refusal.text +=
                ' ' + Text::tr("It had gone out once without an answer, so it may have acted.");
        return refusal;
    }

    void end(const Batch &batch, const Outcome &outcome)
    {
        if (std::ranges::any_of(batch.items,
                                [this](qsizetype item) { return !m_withheld.contains(item); }))
            m_errand.setLastOnWire(m_rack.clock().now());
        for (const qsizetype item : batch.items)
            m_errand.end(item, m_withheld.value(item, outcome));
        // The batch counts as open until after this, so that the errand cannot end twice.
        if (batch.step == Batch::Step::Off) {
            for (const QPointer<Device> &card : QList(m_cardsToPower)) {
                if (card && (card == batch.device || !m_errand.hasOpenOffs()))
                    card->reconsider();
            }
        }
        --m_openBatches;
        m_pulsing.remove(&batch);
        settle();
    }

    void settle()
    {
        if (m_sending)
            return;
        if (m_openBatches > 0) {
            m_hooks.progress(m_errand.size() - m_errand.openItems());
            if (std::cmp_equal(m_pulsing.size(), m_openBatches) && m_hooks.pulsing)
                std::exchange(m_hooks.pulsing, {})();
        } else {
            m_guard.forget(m_errand.operation());
            conclude();
        }
    }

    /// Whether a lock has stopped an automatic change that the device says is so already.
    bool isLockedAsWanted(const Report::Item &item) const
    {
        if (item.outcome.kind != Outcome::Kind::Locked || !m_errand.request().isAutomatic())
            return false;
        const Device *device = m_rack.device(item.change.device);
        const auto *route = item.change.as<Route>();
        const auto *relay = item.change.as<SwitchRelay>();
        return device && (route || relay) && item.change.number <= device->model().channels()
               && device->reading(item.change.number).confirmed
                      == (route ? route->input : int(relay->on));
    }

    /// Such a change has not failed. What a device last said may be old, so it is asked first.
    void conclude()
    {
        QSet<QString> ids;
        for (const Report::Item &item : m_errand.report().items) {
            if (isLockedAsWanted(item))
                ids << item.change.device;
        }
        const Done read =
            whenAll(ids.size() + 1, [self = shared_from_this(), ids](const Outcome &outcome) {
                Report report = self->m_errand.report();
                for (Report::Item &item : report.items) {
                    if (outcome.confirmed() && ids.contains(item.change.device)
                        && self->isLockedAsWanted(item))
                        item.outcome = {};
                }
                self->m_hooks.finished(report);
            });
        for (const QString &id : std::as_const(ids))
            m_rack.device(id)->read(Device::Depth::State, read);
        read({});
    }

    Rack &m_rack;
    SendGuard &m_guard;
    OperationHooks m_hooks;
    Errand m_errand;
    std::vector<Batch> m_batches;
    /// Items that the last look has stopped. They end with their batch.
    QHash<qsizetype, Outcome> m_withheld;
    QList<QPointer<Device>> m_cardsToPower;
    /// Batches that only wait for the end of their pulse.
    QSet<const Batch *> m_pulsing;
    size_t m_openBatches = 0;
    bool m_sending = true;
};

} // namespace

void runOperation(Rack &rack, SendGuard &guard, quint64 id, const Request &request,
                  OperationHooks hooks)
{
    std::make_shared<Operation>(rack, guard, id, request, std::move(hooks))->run();
}

} // namespace rackpanel
