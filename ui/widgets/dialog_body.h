#pragma once

#include <QScrollArea>
#include <QVBoxLayout>

namespace rackpanel::ui {

/// A dialog's contents. They scroll only on a screen that is too small for them, so that the
/// dialog's buttons stay in view.
class DialogBody : public QScrollArea
{
    Q_OBJECT

public:
    DialogBody();

    QVBoxLayout &column() const { return *m_column; }
    /// The least that the contents need in order not to scroll, given that width.
    QSize neededSize(int width) const;
    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return {}; }

signals:
    void neededSizeChanged();

protected:
    bool eventFilter(QObject *watched, QEvent *event) override;
    void resizeEvent(QResizeEvent *event) override;

private:
    void fit();

    QVBoxLayout *m_column;
};

} // namespace rackpanel::ui
