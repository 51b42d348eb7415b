#pragma once

#include "core/device/reading.h"
#include "core/link/line.h"

namespace rackpanel {

/// Finds what is on a port, with queries only. One protocol's query can be another's switch
/// command, so the protocols are tried in an order in which each is harmless to all that come
/// later, and the search ends at the first sign of life.
class Detector : public QObject
{
    Q_OBJECT

public:
    explicit Detector(QString port, QObject *parent = nullptr);
    /// Cancels the search.
    ~Detector() override;

    /// Call it once. Emits nothing before it returns.
    void start();

signals:
    void progress(int step, int steps, const QString &text);
    /// The port is closed by now. With no devices, `trouble` says why.
    void finished(const QList<rackpanel::DetectedDevice> &devices, const QString &trouble);
    void traffic(const rackpanel::Traffic &entry);

private:
    void tryNextProtocol();
    void judge(const Outcome &outcome);
    void finish(const QString &trouble);

    QString m_port;
    QList<const Codec *> m_order;
    int m_step = 0;
    std::unique_ptr<Line> m_line;
    QList<DetectedDevice> m_found;
    bool m_heardSomething = false;
    bool m_sawEcho = false;
};

} // namespace rackpanel
