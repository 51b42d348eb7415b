#pragma once

#include "core/device/identify_job.h"

namespace rackpanel {

/// Finds what is on a port, with queries only. One protocol's query can be another's switch
/// command, so the protocols are tried in an order in which each is harmless to all that come
/// later, and the search ends at the first sign of life.
class Detector : public QObject
{
    Q_OBJECT

public:
    enum class Scope {
        Usual, ///< on the TCP port that Kramer's units have, only their protocols
        AllProtocols,
    };

    explicit Detector(QString port, Scope scope = Scope::Usual, QObject *parent = nullptr);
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
    struct Step
    {
        const Codec *codec = nullptr;
        int baud = 0;
    };

    void tryNextProtocol();
    void onBytes(const QByteArray &bytes);
    void judge(const Outcome &outcome);
    QString silenceText() const;
    void finish(const QString &trouble);

    QString m_port;
    bool m_leavesOut;
    QList<Step> m_order;
    int m_step = 0;
    std::unique_ptr<Line> m_line;
    Findings m_findings;
    /// The end of what has come back in this step.
    QByteArray m_received;
    /// The form of an answer has settled which protocol it is.
    bool m_isRecognised = false;
    /// That was not this step's protocol, so the next step is for it.
    bool m_isRedirected = false;
    bool m_heardSomething = false;
    bool m_sawEcho = false;
};

} // namespace rackpanel
