#pragma once

#include "core/device/device.h"
#include "core/model/change.h"
#include "core/rack/operations/batches.h"

#include <QPointer>
#include <QSet>

namespace rackpanel {

class SendGuard;

/// A request while it is under way. It checks the request as a whole, hands the changes to the
/// devices in a safe order, and collects how each one ends. Each change is an item, by its index.
class Operation : public std::enable_shared_from_this<Operation>
{
public:
    using Finished = std::function<void(const Report &)>;

    /// `finished` runs once, perhaps before this returns. The operation lives until then.
    static void start(Rack &rack, SendGuard &guard, quint64 id, Request request, Finished finished);
    Operation(Rack &rack, SendGuard &guard, quint64 id, const Request &request, Finished finished);

    quint64 id() const { return m_report.operation; }
    Precedence precedence() const { return precedenceOf(request(), id()); }
    qsizetype size() const { return m_report.items.size(); }
    const Request &request() const { return m_report.request; }
    const Change &change(qsizetype item) const { return m_report.items.at(item).change; }
    /// Null until the item has ended.
    const Outcome *outcome(qsizetype item) const;
    QList<qsizetype> itemsOn(const QString &device) const { return m_byDevice.value(device); }
    bool hasOpenOffs() const { return m_openOffs > 0; }
    /// Whether a device has failed to switch a relay off. A locked relay does not count.
    bool hasFailedOffs() const { return m_hasFailedOffs; }
    /// Whether its commands are in the devices' queues, where they keep their order.
    bool isQueued() const { return m_isQueued; }
    /// When one of its commands last sent a frame or ended. At first, when it was requested.
    Duration lastOnWire() const { return m_lastOnWire; }

    /// Replaces an item's action. `caution` is reported if the item succeeds.
    void amend(qsizetype item, const Action &action, const QString &caution = {});
    /// Adds a change that the request needs but did not name, such as for an interlock.
    void addImplied(const Change &change);
    /// Does nothing if the item has ended already.
    void end(qsizetype item, const Outcome &outcome);

private:
    /// Leaves out the items from addImplied().
    Report report() const;
    void run();
    void dispatch();
    /// Supersedes earlier requests. A change that switches a relay off ends contradicting sequences
    /// here, even if it fails. Other changes do so only in noteSent().
    void takePrecedence();
    void noteSent(const Batch &batch, ChannelSet numbers);
    /// Ends the invalid and forbidden items, and all the others if the request is all or nothing.
    void screen();
    void send(const Batch &batch);
    SendDecision checkSend(const Batch &batch, const SendCheck &check);
    Outcome asReported(Outcome refusal, bool wasSent) const;
    void confirmPart(const Batch &batch, ChannelSet numbers);
    void endBatch(const Batch &batch, const Outcome &outcome);
    void settle();
    /// By device, the outputs for which the two levels of one unit were given different inputs.
    QHash<QString, ChannelSet> splitOutputs() const;
    /// Reads them, since the second level's route may have undone the first. Then concludes.
    void checkSplitOutputs();
    /// Whether a lock stopped an automatic change whose target state the device already has.
    bool isLockedAsWanted(const Report::Item &item) const;
    /// Reports the result. Items that are isLockedAsWanted() after a fresh read count as confirmed.
    void conclude();

    Rack &m_rack;
    SendGuard &m_guard;
    Finished m_finished;
    Report m_report;
    QList<bool> m_ended;
    QHash<qsizetype, QString> m_cautions;
    QHash<QString, QList<qsizetype>> m_byDevice;
    Duration m_lastOnWire;
    qsizetype m_open = 0;
    qsizetype m_openOffs = 0;
    bool m_hasFailedOffs = false;
    bool m_isQueued = false;
    std::vector<Batch> m_batches;
    /// Items that the SendGuard has stopped. They end with their batch.
    QHash<qsizetype, Outcome> m_withheld;
    QList<QPointer<Device>> m_cardsToPower;
    /// Batches that only wait for the end of their pulse.
    QSet<const Batch *> m_pulsing;
    size_t m_openBatches = 0;
    bool m_sending = true;
    bool m_hasToldOfPulses = false;
};

} // namespace rackpanel
