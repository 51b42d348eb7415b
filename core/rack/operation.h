#pragma once

#include "core/device/device.h"
#include "core/model/change.h"
#include "core/rack/batches.h"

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

    /// It lives until `finished` has run, which happens once, perhaps before this returns.
    static void start(Rack &rack, SendGuard &guard, quint64 id, Request request, Finished finished);
    Operation(Rack &rack, SendGuard &guard, quint64 id, const Request &request, Finished finished);

    quint64 id() const { return m_report.operation; }
    Precedence precedence() const { return precedenceOf(request(), id()); }
    qsizetype size() const { return m_report.items.size(); }
    const Request &request() const { return m_report.request; }
    const Change &change(qsizetype item) const { return m_report.items.at(item).change; }
    /// Nothing while the item is open.
    const Outcome *outcome(qsizetype item) const;
    QList<qsizetype> itemsOn(const QString &device) const { return m_byDevice.value(device); }
    bool hasOpenOffs() const { return m_openOffs > 0; }
    /// Whether a device has failed to switch a relay off. A locked relay does not count.
    bool hasFailedOffs() const { return m_hasFailedOffs; }
    /// Whether its commands are in the devices' queues, where they keep their order.
    bool isQueued() const { return m_isQueued; }
    /// When it was asked for, or last had the wire.
    Duration lastOnWire() const { return m_lastOnWire; }

    /// What an item has come to. `caution` goes with its success.
    void amend(qsizetype item, const Action &action, const QString &caution = {});
    /// A change that nobody asked for by name, and that another needs.
    void addImplied(const Change &change);
    /// Only an item's first end counts.
    void end(qsizetype item, const Outcome &outcome);

private:
    /// Of what was asked, without what was implied.
    Report report() const;
    void run();
    void dispatch();
    /// An off ends the sequences that it contradicts even if it fails. Anything else does so only
    /// as it is sent.
    void takePrecedence();
    void noteSent(const Batch &batch, ChannelSet numbers);
    /// Ends what is invalid or may not be done, and the rest too where it cannot go ahead alone.
    void screen();
    void send(const Batch &batch);
    SendDecision checkSend(const Batch &batch, const SendCheck &check);
    Outcome asReported(Outcome refusal, bool wasSent) const;
    void endBatch(const Batch &batch, const Outcome &outcome);
    void settle();
    /// Whether a lock has stopped an automatic change that the device says is so already.
    bool isLockedAsWanted(const Report::Item &item) const;
    /// Such a change has not failed. What a device last said may be old, so it is asked first.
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
