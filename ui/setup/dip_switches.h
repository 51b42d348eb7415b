#pragma once

#include "core/protocol/models.h"

#include <QWidget>

namespace rackpanel::ui {

/// A picture of a bank of DIP switches.
class DipSwitches : public QWidget
{
    Q_OBJECT

public:
    DipSwitches();

    /// An empty list hides the widget.
    void setPositions(const QList<DipPosition> &positions);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    QList<DipPosition> m_positions;
};

} // namespace rackpanel::ui
