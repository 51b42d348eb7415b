#pragma once

#include "core/model/change.h"
#include "core/model/running_sequence.h"

#include <QObject>
#include <QPointer>
#include <QSet>

#include <map>

namespace rackpanel {

class Device;
class PresetIndex;
class Rack;

/// Runs sequences, and decides when one ends early. Each step is a request like any other.
class Sequencer : public QObject
{
    Q_OBJECT

public:
    using Finished = std::function<void(const Report &)>;

    Sequencer(Rack &rack, Clock &clock) : m_rack(rack), m_clock(clock) {}

    /// The inside of Rack::submit(). `finished` runs once, perhaps before this returns.
    void start(quint64 operation, const Request &request, const Finished &finished);
    /// Oldest first.
    QList<RunningSequence> running() const;
    /// Whether the operation is a step of a sequence that repeats.
    bool isRepeatingStep(quint64 operation) const;

    /// Each drops what is unsent, and switches nothing. `by` is who asks.
    void stop(quint64 operation, const Requester &by);
    /// Without a name, all. A name that neither runs nor is in `presets` is an error.
    Result<QList<RunningSequence>> stopNamed(const std::optional<QString> &name,
                                             const PresetIndex &presets, const Requester &by);
    /// Whoever waited for it has gone.
    void abandon(quint64 operation);
    void endAll(const QString &reason);
    /// Ends the earlier sequences whose remaining steps these changes of a request contradict.
    void giveWay(const Precedence &precedence, const Request &request,
                 const QList<Change> &changes);
    /// What it has still to do; nothing if it has ended.
    QList<Change> changesAhead(quint64 operation);

signals:
    void changed();
    /// It has been accepted. Rack::finished() follows in any case.
    void began(quint64 operation, const rackpanel::Request &request);
    /// A step has failed in whole or in part, and the sequence goes on. It comes once for a cause.
    void wentOnAfter(const rackpanel::Report &step, const rackpanel::Request &sequence);
    void stepBegan(const rackpanel::RunningSequence &where);

private:
    /// A device as it was when the sequence started.
    struct Need
    {
        /// An edit of the rack can give an id to other hardware.
        QPointer<const Device> unit;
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
        /// The relays that its steps have switched on in this round. Later ons depend on them.
        QSet<ChannelId> poweredOn;
        /// Their cards have been read for the next step.
        bool hasCheckedPower = false;
        /// The failures that it has gone on from, so that a repeating one tells of each once.
        QStringList told;

        RunningSequence where() const;
    };

    /// Null once it is to end.
    Run *find(quint64 operation);
    void advance(quint64 operation);
    /// Reads the cards of the run's poweredOn, and then advances.
    void checkPower(Run &run);
    /// Empty unless one of those relays has dropped, or may have.
    QString powerTrouble(const Run &run) const;
    void beginStep(Run &run);
    void onStepFinished(quint64 operation, const Report &report);
    void tellOnce(Run &run, const Report &report, const QString &text);
    /// Whether someone is there who means to end the run, and it leaves no relay on that it was to
    /// switch off and they have said nothing about.
    bool isExpectedEnd(const Run &run, const Request &cause);
    void end(quint64 operation, const QString &reason, bool wasAsked);
    void conclude(quint64 operation);

    Rack &m_rack;
    Clock &m_clock;
    std::map<quint64, Run> m_runs;
};

} // namespace rackpanel
