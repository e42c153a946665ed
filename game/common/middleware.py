"""What every response shares: the content security policy, and the look of a refusal."""

from collections.abc import Awaitable, Callable
from inspect import iscoroutinefunction
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.decorators import sync_and_async_middleware
from django.utils.deprecation import MiddlewareMixin

from game.common.errors import Refusal

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'"
)


@sync_and_async_middleware
def content_security_policy(get_response: Callable[[HttpRequest], Any]) -> Callable[[HttpRequest], Any]:
    def protect(response: HttpResponse) -> HttpResponse:
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    async def protect_later(response: Awaitable[HttpResponse]) -> HttpResponse:
        return protect(await response)

    async def asynchronous(request: HttpRequest) -> HttpResponse:
        return await protect_later(get_response(request))

    if iscoroutinefunction(get_response):
        return asynchronous
    return lambda request: protect(get_response(request))


class RefusalMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refusal):
            return None
        if request.headers.get("Accept") == "application/json":
            return JsonResponse({"code": error.code, "message": str(error)}, status=error.status)
        return render(request, "refusal.html", {"message": str(error)}, status=error.status)
