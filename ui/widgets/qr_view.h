#pragma once

#include <QImage>
#include <QWidget>

namespace rackpanel::ui {

/// A QR code, or else a text in its place. Its size does not depend on which.
class QrView : public QWidget
{
    Q_OBJECT

public:
    explicit QrView(QString placeholder);

    /// An empty text shows the placeholder.
    void setContent(const QString &text);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    QString m_placeholder;
    QString m_trouble;
    QImage m_code;
};

} // namespace rackpanel::ui
