#pragma once

#include "core/model/undo_request.h"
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
    using Direction = UndoRequest::Direction;
    using Done = std::function<void(const UndoResult &)>;

    static constexpr int depth = 100;

    explicit History(Rack &rack);

    UndoStep next(Direction direction) const;
    /// Waits for the latest request to end, reads the devices, and restores what nobody has changed
    /// since. `done` runs once, perhaps before this returns. If `context` is destroyed first,
    /// `done` does not run, and a step that has not been sent yet is abandoned.
    void undoOrRedo(UndoRequest undo, QObject *context, const Done &done);
    /// Nothing that has moved on these devices will be put back.
    void forget(const QStringList &devices);

signals:
    void changed();

private:
    struct Move
    {
        QString device;
        Movement movement;
        /// An edit of the rack can give the id to other hardware. Null after a rewiring too.
        QPointer<const Device> unit;
        bool isOfSequence = false;
    };
    struct Step
    {
        QString title;
        QList<Move> moves;
        quint64 serial = 0;
        /// Steps are undone by the order of their requests, whenever they ended.
        quint64 order = 0;
        /// Why a step that has moved nothing cannot be taken back.
        QString remark;
    };
    struct PendingUndo
    {
        UndoRequest undo;
        QPointer<QObject> context;
        Done done;
        Step step;
        UndoResult result;
        bool underWay = false;
        quint64 operation = 0;
        /// The last operation that was submitted before the undo.
        quint64 after = 0;
    };

    QList<Step> &stack(Direction direction)
    {
        return direction == Direction::Undo ? m_undo : m_redo;
    }
    void onStarted(quint64 operation, const Request &request);
    void onMoved(const QString &id, const Movement &movement);
    void onFinished(const Report &report);
    void onPulsing(quint64 operation);
    void record(Step step);
    void push(Direction direction, Step step);
    /// Whether the operation that is to be undone is still running.
    bool isLastStepOpen() const;
    void beginUndo();
    void giveUpWaiting();
    void submitReversal();
    void finishUndo(const Report &report, const Step &made);
    void end();
    /// The change that reverses a move, or why there is none.
    Result<Change> reverse(const Move &move) const;

    Rack &m_rack;
    QList<Step> m_undo;
    QList<Step> m_redo;
    QHash<quint64, Step> m_open;
    /// Separate from m_open, since an undo does not wait for a sequence.
    QHash<quint64, Step> m_sequences;
    QHash<quint64, quint64> m_sequenceOf;
    std::optional<PendingUndo> m_pending;
    std::unique_ptr<Timer> m_patience;
    quint64 m_lastSerial = 0;
    quint64 m_latestOperation = 0;
};

} // namespace rackpanel
