#pragma once

#include <QTimer>
#include <QWidget>

class QProgressBar;

namespace rackpanel {
class Rack;
}

namespace rackpanel::ui {

class PlainLabel;

/// The end of the status bar: a long request's progress, and how many devices are online.
class StatusLine : public QWidget
{
    Q_OBJECT

public:
    explicit StatusLine(Rack &rack);

signals:
    /// The latest activity, other than trouble, which has its place on a panel or in a notice.
    void news(const QString &text);

private:
    void refreshSoon();
    void refresh();

    Rack &m_rack;
    QProgressBar *m_progress;
    PlainLabel *m_summary;
    QTimer m_soon;
    QString m_news;
    int m_ended = 0;
    int m_total = 0;
};

} // namespace rackpanel::ui
