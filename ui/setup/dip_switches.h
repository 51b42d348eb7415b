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

    /// It hides if there is no machine, or the model has no table.
    void setMachine(const Model &model, std::optional<int> machine);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    QList<DipPosition> m_positions;
};

} // namespace rackpanel::ui
