#pragma once

#include <QWidget>

class QGridLayout;

namespace rackpanel::ui {

class DeviceHandle;
class RelayTile;

/// A card's relays, in as many columns as fit.
class RelayBoard : public QWidget
{
    Q_OBJECT

public:
    explicit RelayBoard(DeviceHandle &handle);

    QSize minimumSizeHint() const override;

protected:
    void resizeEvent(QResizeEvent *event) override;

private:
    void fit();
    void arrange(int columns);

    QGridLayout *m_grid;
    QList<RelayTile *> m_tiles;
    int m_columns = 0;
};

} // namespace rackpanel::ui
