#pragma once

#include <QTime>
#include <QWidget>

#include <functional>
#include <optional>

class QPushButton;
class QToolButton;

namespace rackpanel::ui {

class PlainLabel;

/// A non-modal message in the status bar.
struct Notice
{
    /// A notice replaces the last one on its topic.
    enum class Topic {
        Result,
        Stage,
        Schedule,
        Alarm,
        Alerts,
        PowerCut,
        Holder,
        RackFile,
        Holds,
        Warnings,
        NewCard
    };
    enum class Level { Info, Warning };

    Topic topic = Topic::Result;
    Level level = Level::Warning;
    /// An empty list withdraws the topic's notice.
    QStringList lines;
    /// The text of a button that runs `act`; empty for no button.
    QString verb;
    std::function<void()> act;
    /// A second choice, in the same way.
    QString otherVerb;
    std::function<void()> otherAct;
    /// Returns a replacement once the notice is out of date, and nothing until then.
    std::function<std::optional<Notice>()> revise;
    QTime time = QTime::currentTime();
};

/// Shows notices, one at a time. Its buttons keep their places whatever it shows.
class NoticeBoard : public QWidget
{
    Q_OBJECT

public:
    explicit NoticeBoard(QWidget *parent = nullptr);

    void post(const Notice &notice);
    /// Asks each notice whether it still applies.
    void review();
    void clear();

signals:
    void changed();

protected:
    void resizeEvent(QResizeEvent *event) override;
    void paintEvent(QPaintEvent *event) override;

private:
    void showFirst();

    /// The first is shown.
    QList<Notice> m_notices;
    PlainLabel *m_time;
    PlainLabel *m_text;
    QPushButton *m_action;
    QPushButton *m_otherAction;
    QToolButton *m_next;
};

} // namespace rackpanel::ui
