#pragma once

#include "core/rack/change.h"
#include "core/rack/running_sequence.h"

#include <QObject>
#include <QPointer>
#include <QSet>

#include <map>

namespace rackpanel {

class Device;
class PresetLibrary;
class Rack;

/// The outputs and relays that the changes set, each as its device and number.
QSet<std::pair<QString, int>> channelsSetBy(const QList<Change> &changes, const RackConfig &rack);

/// Runs sequences. Each step is a request like any other, and meets the same last look.
class Sequencer : public QObject
{
    Q_OBJECT

public:
    using Finished = std::function<void(const Report &)>;

    Sequencer(Rack &rack, Clock &clock) : m_rack(rack), m_clock(clock) {}

    /// The inside of Rack::submit(). `finished` runs once, perhaps before this returns.
    void start(quint64 operation, const Request &request, const Finished &finished);
    /// Submits a sequence for someone who does not wait for its end. Returns its refusal, if any.
    std::optional<Report> launch(const Request &request);
    /// Oldest first.
    QList<RunningSequence> running() const;
    /// Whether the operation is a step of a sequence that repeats.
    bool isRoutine(quint64 operation) const;

    /// Each drops what is unsent, and switches nothing. `by` is who asks.
    void stop(quint64 operation, const QString &by);
    /// Without a name, all. A name that neither runs nor is in `presets` is an error.
    Result<QList<RunningSequence>> stopNamed(const std::optional<QString> &name,
                                             PresetLibrary &presets, const QString &by);
    void endAll(const QString &reason);
    /// Ends the sequences that have still to set what this request is about to.
    void giveWay(const Request &request, const QList<Change> &changes);

signals:
    void changed();
    void stepBegan(const rackpanel::RunningSequence &where);

private:
    /// A device as it was when the sequence started.
    struct Need
    {
        /// An edit of the rack can give an id to other hardware.
        QPointer<const Device> unit;
        /// The steps name the levels that it had then.
        QString leader;
        int lastStep = 0;
    };

    struct Run
    {
        Sequence sequence;
        Report report;
        Finished finished;
        QHash<QString, Need> needs;
        std::unique_ptr<Timer> timer;
        /// The step under way, and the first that has not begun.
        int step = 0;
        int next = 0;
        Duration roundBegan{};
        std::optional<Duration> waitEnds;
        /// The operation of the step under way, or 0.
        quint64 open = 0;
        /// Set once it is to end.
        QString reason;
        /// What optional steps have failed of, so that a repeating one says it once.
        QStringList told;

        RunningSequence where() const;
    };

    /// Null once it is to end.
    Run *find(quint64 operation);
    void advance(quint64 operation);
    void onStepFinished(quint64 operation, const Report &report);
    void end(quint64 operation, const QString &reason, bool wasAsked);
    void conclude(quint64 operation);

    Rack &m_rack;
    Clock &m_clock;
    std::map<quint64, Run> m_runs;
};

} // namespace rackpanel
