#pragma once

#include "core/model/change.h"

#include <QHash>

namespace rackpanel {

/// A request while it is under way: which of its changes have ended, and how.
class Errand
{
public:
    Errand(quint64 operation, const Request &request);

    quint64 operation() const { return m_report.operation; }
    Precedence precedence() const { return precedenceOf(request(), operation()); }
    /// Of what was asked, without what was implied.
    Report report() const;
    qsizetype size() const { return m_report.items.size(); }
    const Request &request() const { return m_report.request; }
    const Change &change(qsizetype item) const { return m_report.items.at(item).change; }
    /// Nothing while the item is open.
    const Outcome *outcome(qsizetype item) const;
    QList<qsizetype> itemsOn(const QString &device) const { return m_byDevice.value(device); }
    qsizetype openItems() const { return m_open; }
    bool hasOpenOffs() const { return m_openOffs > 0; }
    /// Whether a device has let an off down. A locked one does not count.
    bool hasFailedOffs() const { return m_hasFailedOffs; }
    /// Whether its commands are in the devices' queues, where they keep their order.
    bool isQueued() const { return m_isQueued; }
    void setQueued() { m_isQueued = true; }
    /// When it was asked for, or last had the wire.
    Duration lastOnWire() const { return m_lastOnWire; }
    void setLastOnWire(Duration time) { m_lastOnWire = time; }

    /// What an item has come to. `caution` goes with its success.
    void amend(qsizetype item, const Action &action, const QString &caution = {});
    /// A change that nobody asked for by name, and that another needs.
    void addImplied(const Change &change);
    /// Only an item's first end counts.
    void end(qsizetype item, const Outcome &outcome);

private:
    Report m_report;
    QList<bool> m_ended;
    QHash<qsizetype, QString> m_cautions;
    QHash<QString, QList<qsizetype>> m_byDevice;
    Duration m_lastOnWire;
    qsizetype m_open = 0;
    qsizetype m_openOffs = 0;
    bool m_hasFailedOffs = false;
    bool m_isQueued = false;
};

} // namespace rackpanel
