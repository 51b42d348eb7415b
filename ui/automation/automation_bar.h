#pragma once

#include <QDateTime>
#include <QTimer>
#include <QWidget>

class QPushButton;

namespace rackpanel::ui {

class WindowController;
class PlainLabel;

/// Shows running and staged sequences, and the schedule's next run. It is visible whenever the rack
/// has a sequence or a schedule, so that the layout does not shift when one starts.
class AutomationBar : public QWidget
{
    Q_OBJECT

public:
    explicit AutomationBar(WindowController &controller);

protected:
    void resizeEvent(QResizeEvent *event) override;

private:
    /// A sequence keeps its slot while others come and go.
    struct Slot
    {
        QWidget *box = nullptr;
        PlainLabel *text = nullptr;
        QPushButton *stop = nullptr;
        quint64 operation = 0;
    };

    QPushButton *createButton(const QString &name, const QString &widest,
                              const std::function<void()> &act);
    bool isNeeded() const;
    void refresh();
    void showSequences();
    void showSchedule();
    void skip(const QDateTime &time);

    WindowController &m_controller;
    std::array<Slot, 3> m_slots;
    QPushButton *m_all;
    QWidget *m_schedule;
    PlainLabel *m_next;
    QPushButton *m_skip;
    QPushButton *m_pause;
    /// The run that is less than a minute away, and has been warned of.
    QDateTime m_imminent;
    bool m_showsPaused = false;
    QTimer m_tick;
};

} // namespace rackpanel::ui
