#pragma once

#include "core/rack/rack.h"

#include <QPointer>

namespace rackpanel {

/// Undo and redo, built from what the devices reported and not from what was asked.
///
/// QUndoStack is no help here: it lives in Qt Gui, and its commands cannot wait, fail or half
/// succeed.
class History : public QObject
{
    Q_OBJECT

public:
    enum class Direction { Undo, Redo };
    enum class Answer { Cancel, WithoutRelays, Everything };
    /// Gets the relays that would be switched on, in words.
    using Ask = std::function<Answer(const QStringList &relays)>;

    static constexpr int depth = 100;

    explicit History(Rack &rack, QObject *parent = nullptr);

    /// What the next step did; empty if there is none.
    QString title(Direction direction) const;
    /// Waits for requests under way, reads the devices afresh, and puts back what nobody has moved
    /// since. Does nothing while another step is being taken.
    void travel(Direction direction, const QString &by, const Ask &ask);

signals:
    void changed();
    /// What a step did not put back, and why. Locks and failures are in the rack's report instead.
    void leftAlone(const QStringList &notes);

private:
    struct Move
    {
        QString device;
        Movement movement;
        /// An edit of the rack can give the id to other hardware.
        QPointer<const Device> unit;
    };
    struct Step
    {
        QString title;
        QList<Move> moves;
    };
    struct Journey
    {
        Direction direction;
        QString by;
        Ask ask;
        Duration askedAt;
        Step step;
        bool underWay = false;
        bool mayPowerOn = false;
        quint64 operation = 0;
    };

    QList<Step> &stack(Direction direction)
    {
        return direction == Direction::Undo ? m_undo : m_redo;
    }
    void onStarted(quint64 operation, const Request &request);
    void onFinished(const Report &report);
    void depart();
    void putBack();
    void arrive(const Report &report, const Step &made);
    /// The change that reverses a move, or why there is none.
    Result<Change> reverse(const Move &move) const;

    Rack &m_rack;
    QList<Step> m_undo;
    QList<Step> m_redo;
    QHash<quint64, Step> m_open;
    std::optional<Journey> m_journey;
    bool m_submitting = false;
};

} // namespace rackpanel
