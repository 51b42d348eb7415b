#pragma once

#include <QScrollArea>

namespace rackpanel::ui {

class PanelKey;

/// Keys of a size to read and to touch, in as many rows as it takes.
class ScrollingBank final : public QScrollArea
{
public:
    explicit ScrollingBank(QList<PanelKey *> keys);

protected:
    void resizeEvent(QResizeEvent *event) override;
    void keyPressEvent(QKeyEvent *event) override;

private:
    QList<PanelKey *> m_keys;
};

} // namespace rackpanel::ui
