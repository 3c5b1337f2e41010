from django.urls import path

from accounts.views import own_account, signing_in

app_name = "accounts"

urlpatterns = [
    path("", own_account.Account.as_view(), name="account"),
    path("sign-in/", signing_in.SignIn.as_view(), name="sign-in"),
    path("sign-out/", signing_in.SignOut.as_view(), name="sign-out"),
]
