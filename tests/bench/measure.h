#pragma once

#include <QList>
#include <QString>
#include <QTimer>

#include <functional>

namespace rackpanel::bench {

/// On a clock that all threads share.
double nowMs();
/// The processor time that the calling thread has used.
double threadCpuMs();
double processCpuMs(qint64 process);
double residentMiB(qint64 process);
/// The value that `share` of the samples do not exceed.
double quantile(QList<double> samples, double share = 0.5);

/// Runs the event loop, with no sleep of its own, until the condition holds.
void runUntil(const std::function<bool()> &condition);
void runFor(int milliseconds);

/// Finds the longest time for which this thread's event loop stands still.
class LoopWatch
{
public:
    LoopWatch()
    {
        m_ticker.setTimerType(Qt::PreciseTimer);
        m_ticker.callOnTimeout([this] {
            m_longest = std::max(m_longest, nowMs() - m_lastTick);
            m_lastTick = nowMs();
        });
        m_ticker.start(2);
    }
    double longestMs() const { return m_longest; }

private:
    double m_longest = 0;
    double m_lastTick = nowMs();
    QTimer m_ticker;
};

void report(const QString &what, const QString &figures, bool targetMet);
/// For a time that should stay within `factor` of its baseline.
void reportRatio(const QString &what, double ms, double baselineMs, double factor);
void reportStall(const QString &what, double ms);
void reportLatency(const QString &what, const QList<double> &times, double targetMs);
/// The processor time of an idle process over 30 s.
void reportIdle(const QString &what, qint64 process);
QString figure(double value, int decimals = 1);

} // namespace rackpanel::bench
