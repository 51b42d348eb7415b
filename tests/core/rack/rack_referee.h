#pragma once

#include "tests/support/networked_rack.h"

namespace rackpanel::test {

/// Watches what is asked of a rack, the bytes that go out and the hardware, and notes each breach
/// of the rules. It knows nothing of how the rack keeps them.
class RackReferee : public QObject
{
public:
    explicit RackReferee(NetworkedRack &rig);

    /// Call it for each new program, before anything is asked of it.
    void follow(Rack &rack);
    void notePress() { m_presses << m_rig.world.now(); }
    void noteStall() { m_stallEnd = m_rig.world.now(); }

    /// The kinds of breach, each with its first example.
    QString verdict() const;
    int confirmations() const { return m_confirmations; }
    qsizetype openRequests() const { return m_open.size(); }

private:
    struct Asked
    {
        Request request;
        Duration at;
        QList<Change> implied;
        /// Changes that the hardware has matched at some moment since.
        QList<Change> seen;
        /// Relays for which an off was asked since.
        QList<std::pair<QString, int>> overtaken;
    };

    void onStarted(quint64 operation, const Request &request);
    void onFinished(const Report &report);
    void observe();
    void judge(const Change &sent, bool arriving);
    /// Empty if this request justifies writing the frame now.
    QString objection(const Asked &asked, const Change &sent) const;
    /// Empty if an on that arrives now keeps the interlocks and limits.
    QString brokenRule(const Change &sent) const;
    bool isLocked(const Change &change) const;
    bool holds(const Change &change) const;
    void note(const QString &breach, const Change &change);

    NetworkedRack &m_rig;
    const Rack *m_rack = nullptr;
    QMap<quint64, Asked> m_open;
    QList<Duration> m_presses;
    /// When each relay was last seen on.
    QMap<std::pair<QString, int>, Duration> m_lastOn;
    QMap<QString, ChannelSet> m_on;
    Duration m_lastPulse{};
    Duration m_stallEnd{};
    QMap<QString, QString> m_breaches;
    int m_confirmations = 0;
};

} // namespace rackpanel::test
