#pragma once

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

private:
    void count();

    Rack &m_rack;
    QProgressBar *m_progress;
    PlainLabel *m_summary;
};

} // namespace rackpanel::ui
