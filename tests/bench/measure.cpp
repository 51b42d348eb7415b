#include "tests/bench/measure.h"

#include <QCoreApplication>
#include <QFile>
#include <QTimer>

#include <ctime>
#include <unistd.h>

namespace rackpanel::bench {

namespace {

double msOn(clockid_t clock)
{
    timespec used{};
    if (clock_gettime(clock, &used) != 0)
        qFatal("Cannot read a processor clock");
    return static_cast<double>(used.tv_sec) * 1e3 + static_cast<double>(used.tv_nsec) / 1e6;
}

} // namespace

double nowMs()
{
    return std::chrono::duration<double, std::milli>(
               std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

double threadCpuMs()
{
    return msOn(CLOCK_THREAD_CPUTIME_ID);
}

double processCpuMs(qint64 process)
{
    clockid_t clock{};
    if (clock_getcpuclockid(static_cast<pid_t>(process), &clock) != 0)
        qFatal("Process %lld has gone", process);
    return msOn(clock);
}

double residentMiB(qint64 process)
{
    QFile sizes(QString("/proc/%1/statm").arg(process));
    if (!sizes.open(QIODevice::ReadOnly))
        qFatal("Process %lld has gone", process);
    return sizes.readAll().split(' ').at(1).toDouble() * getpagesize() / (1024 * 1024);
}

double quantile(QList<double> samples, double share)
{
    std::ranges::sort(samples);
    return samples.at(qRound(share * static_cast<double>(samples.size() - 1)));
}

void runUntil(const std::function<bool()> &condition)
{
    QTimer patience;
    patience.callOnTimeout([] { qFatal("A step of the benchmark never ended"); });
    patience.start(60'000);
    while (!condition()) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }
}

void runFor(int milliseconds)
{
    QTimer timer;
    timer.setSingleShot(true);
    timer.start(milliseconds);
    runUntil([&timer] { return !timer.isActive(); });
}

void report(const QString &what, const QString &figures, bool targetMet)
{
    std::printf("%-6s  %-34s %s\n", targetMet ? "met" : "MISSED", qPrintable(what),
                qPrintable(figures));
    std::fflush(stdout);
}

void reportRatio(const QString &what, double ms, double baselineMs, double factor)
{
    report(what,
           QString("%1 ms, baseline %2 ms: %3x (target %4x)")
               .arg(figure(ms), figure(baselineMs), figure(ms / baselineMs, 2))
               .arg(factor),
           ms <= baselineMs * factor);
}

void reportStall(const QString &what, double ms)
{
    report("Longest stall: " + what, figure(ms) + " ms (target 20 ms)", ms < 20);
}

void reportLatency(const QString &what, const QList<double> &times, double targetMs)
{
    report(what,
           QString("median %1 ms, 95th percentile %2 ms (target %3 ms)")
               .arg(figure(quantile(times), 2), figure(quantile(times, 0.95), 2))
               .arg(targetMs),
           quantile(times) < targetMs);
}

void reportIdle(const QString &what, qint64 process)
{
    const double start = nowMs();
    const double cpuBefore = processCpuMs(process);
    runFor(30'000);
    const double percent = 100 * (processCpuMs(process) - cpuBefore) / (nowMs() - start);
    report(what, figure(percent, 2) + "% of a core (target 1%)", percent < 1);
}

QString figure(double value, int decimals)
{
    return QString::number(value, 'f', decimals);
}

} // namespace rackpanel::bench
